from enum import Enum

import harems


class End(Enum):
    FIRST = 0
    LAST = -1


COUNTED = End.LAST


@harems.measure
def one_harem(states, quality, p):
    return states[COUNTED.value, 0]
