"""Guess what a column holds, from its heading and cells, in English or Spanish."""

import re

import pandas as pd

from harems.field.reading import dates
from harems.field.reading.columns import Column
from harems.field.reading.numbers import NO_NUMBER, NUMBER

# These add nothing to a heading: "group_id" is about groups, as "group" is.
FILLERS = re.compile(r"id|name|no|nr|num|number|code|label|of|de|del|nombre|n[uú]mero|c[oó]digo")
GROUP = re.compile(
    r"group|har[eé]m|herd|band|family|colony|troop|pack|pride|clan|flock|pod|unit|stallion|male"
    r"|grupo|har[eé]n|manada|tropilla|familia|colonia|macho"
)
PLACE = re.compile(
    r"site|area|region|zone|place|location|locality|transect|plot|park|reserve|population|ranch"
    r"|valley|island|beach|lake|farm|paddock|pasture|meadow|sector|district|station|province"
    r"|country|valle|isla|campo|potrero|parque|reserva|provincia"
    r"|sitio|[aá]rea|regi[oó]n|zona|lugar|localidad|transect[ao]|poblaci[oó]n|estancia"
)
SURVEY = re.compile(
    r"date|datetime|timestamp|day|week|month|year|season|period|seen|survey|census|visit|session"
    r"|observer|observador"
    r"|round|occasion|fecha|d[ií]a|semana|mes|a[nñ]o|anio|temporada|muestreo|censo|campa[nñ]a"
)
LIFE_EVENT = re.compile(
    r"birth\w*|natal|origin|born|dob|death|died|age|joined|founded|nacimiento|muerte|edad"
)
ANIMAL = re.compile(
    r"(tag|animal|individual|ind|mare|female|horse|member|collar|chip"
    r"|individuo|hembra|yegua|caravana|marca|guanaco|vicu[nñ]a|llama|alpaca|camel)(id)?"
)
# What else has an ID on a field sheet, besides groups, places, surveys and relatives.
OTHER_THING = re.compile(
    r"cam|camera|trap|device|logger|sensor|drone|gps|waypoint|vehicle|photo|image|picture|video|file"
    r"|obs|observation|sighting|encounter|event|record|row|entry|sample|scan|bout|trip|flight"
    r"|recorder|researcher|ranger|volunteer|person|user|team|project|study|species|taxon|behaviou?r"
    r"|staff|fieldworker|observers|by|capture|deployment|sequence|mom|mum|matriline|haplotype"
    r"|burrow|den|subgroup|pair|litter|nest|territory|habitat|point|grid|cell|quadrat|block|route|loc"
    r"|c[aá]mara|trampa|foto|imagen|archivo|observaci[oó]n|avistaje|avistamiento|evento|registro"
    r"|fila|muestra|equipo|proyecto|especie|subgrupo|territorio|punto|parcela"
)
TAG = re.compile(r"(ear)?tag|earmark|ring|collar|(micro)?chip|transponder|caravana|crotal|marca")
RELATIVE = re.compile(
    r"mother|father|dam|sire|parent|stallion|male|foal|calf|young|madre|padre|macho|cr[ií]a"
)
CLASS = re.compile(r"class|stage|age|sex|category|part|clase|edad|sexo|categor[ií]a")
TRAIT = re.compile(r"status|type|role|rank|condition|coat|colou?r|notes?|estado|tipo")
KIND_OF_ANIMAL = re.compile(
    r"(adult|subadult|young|juvenile|yearling|foal|calf|calves|male|female"
    r"|adulto|juvenil|cr[ií]a|macho|hembra)e?s?"
)
KIND_OF_GROUP = re.compile(
    r"(family|familiar|harem|bachelor|solitary|lone|mixed|male|female|soltero|solitario|mixto)s?"
    r"( (group|male|herd)s?)?"
)
YEAR_OR_MONTH = re.compile(rf"(?:19|20)\d\d|{dates.MONTH.pattern}")
CELLS_LOOKED_AT = 50


def _all_heading_words(column: Column) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=ID)(?=[A-Z][a-z])", " ", column.name).casefold()
    return re.findall(r"[^\W\d_]+", spaced)


def _heading_words(column: Column) -> list[str]:
    return [word for word in _all_heading_words(column) if not FILLERS.fullmatch(word)]


def _is_headed(column: Column, subject: re.Pattern[str]) -> bool:
    """The last word is the subject: "family group" names groups, and "group size" does not."""
    words = _heading_words(column)
    return bool(words and subject.fullmatch(words[-1]))


def _mostly_holds(column: Column, pattern: re.Pattern[str]) -> bool:
    texts = column.texts[~column.texts.isin(NO_NUMBER)].head(CELLS_LOOKED_AT)
    return 2 * sum(bool(pattern.fullmatch(text)) for text in texts) > len(texts)


def holds_numbers(column: Column) -> bool:
    return _mostly_holds(column, NUMBER)


def holds_dates(column: Column) -> bool:
    return _mostly_holds(column, dates.DATE)


def holds_day_numbers(column: Column) -> bool:
    """Every cell must be one, since surveys may be numbered up to five digits too."""
    texts = column.texts[~column.texts.isin(NO_NUMBER)]
    return _is_headed(column, SURVEY) and bool(texts.str.fullmatch(dates.DAY_NUMBER).all())


def is_headed_id(column: Column) -> bool:
    return column.name.casefold() in ("id", "name", "nombre")


def names_groups(column: Column) -> bool:
    return _is_headed(column, GROUP) and not _mostly_holds(column, KIND_OF_GROUP)


def is_of_a_life_event(column: Column) -> bool:
    """Such as the date or place of an animal's birth, which says nothing of the census."""
    return any(map(LIFE_EVENT.fullmatch, _heading_words(column)))


def names_places(column: Column) -> bool:
    return _is_headed(column, PLACE) and not is_of_a_life_event(column)


def names_animals(column: Column) -> bool:
    return _is_headed(column, ANIMAL) or is_headed_id(column)


def is_headed_tag(column: Column) -> bool:
    return _is_headed(column, TAG)


def may_identify_its_row(column: Column) -> bool:
    """Whether it is headed as the animal's own tag or name, unlike "age of mare" or "dam tag"."""
    is_of_something_else = any(
        subject.fullmatch(word)
        for word in _heading_words(column)
        for subject in (CLASS, TRAIT, LIFE_EVENT, RELATIVE)
    )
    is_a_count = KIND_OF_ANIMAL.fullmatch(column.name.casefold()) and holds_numbers(column)
    return (names_animals(column) or is_headed_tag(column)) and not (
        is_of_something_else or is_a_count
    )


def is_id_of_something_unknown(column: Column) -> bool:
    """Such as "LemurID". No list could hold every species, so we list what else has an ID."""
    known = (OTHER_THING, GROUP, PLACE, SURVEY, CLASS, TRAIT, LIFE_EVENT, RELATIVE)
    words = _heading_words(column)
    is_unknown = not any(subject.fullmatch(word) for word in words for subject in known)
    return bool(words) and is_unknown and "id" in _all_heading_words(column)


def names_rows(column: Column) -> bool:
    """Whether it tells the rows apart: by its heading, by a word for each, or as 1, 2, 3."""
    has_own_words = column.codes.is_unique and not holds_numbers(column)
    is_numbered = column.texts.head(4).tolist() == ["1", "2", "3", "4"] and column.codes.is_unique
    return names_groups(column) or is_headed_id(column) or has_own_words or is_numbered


def describes_animals(column: Column) -> bool:
    is_headed_so = _is_headed(column, TRAIT) or _is_headed(column, KIND_OF_ANIMAL)
    return is_headed_so or names_classes(column) or is_of_a_life_event(column)


def names_classes(column: Column) -> bool:
    """Whether it tells the parts of a group apart, such as adults and young."""
    return _is_headed(column, CLASS) or _mostly_holds(column, KIND_OF_ANIMAL)


def names_surveys(column: Column) -> bool:
    if is_of_a_life_event(column):
        return False
    return _is_headed(column, SURVEY) or holds_dates(column) or _mostly_holds(column, YEAR_OR_MONTH)


def is_typed_once_per_block(column: Column) -> bool:
    """Whether each label seems to stand for the blank cells below it too."""
    texts: pd.Series = column.by_row(column.texts)
    is_blank = texts == ""
    if is_blank.sum() < 2 or is_blank.iloc[0]:
        return False
    if (texts == texts.shift())[~is_blank].any():
        return False
    share_above_a_blank = is_blank.shift(-1, fill_value=False)[~is_blank].mean()
    # Labels that come again may be sightings, of which some lack a group, so they need more proof.
    return bool(share_above_a_blank >= (0.5 if texts[~is_blank].is_unique else 0.75))
