"""What pip would install for some requirements, among the libraries that the tests run with."""

from importlib import metadata

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name


def needed_for(requirements):
    """The names of those libraries, and of all that they need in turn."""
    found = set()
    waiting = [(text, "") for text in requirements]
    while waiting:
        text, extra_of_parent = waiting.pop()
        requirement = Requirement(text)
        if requirement.marker and not requirement.marker.evaluate({"extra": extra_of_parent}):
            continue
        name = canonicalize_name(requirement.name)
        for extra in ("", *requirement.extras):
            if (name, extra) not in found:
                found.add((name, extra))
                waiting += [(each, extra) for each in metadata.requires(name) or ()]
    return {name for name, _ in found}
