"""The instance format as one table. Readers, writers, the schema and the workbook all follow it.

A new rule is one attribute in instance.py and one `Field` of the same name here.
"""

from __future__ import annotations

from typing import Any

from blockplan.blocks.formats import consistency
from blockplan.blocks.formats.kinds import (
    POOL,
    PRACTICAL,
    RESOURCE,
    Place,
    Takes,
)
from blockplan.blocks.formats.wishes import Choices, Wishes, entries_of, wishes_of
from blockplan.blocks.instance import (
    Aims,
    Bar,
    Change,
    Gap,
    Group,
    Instance,
    MinMax,
    PastUnit,
    Pin,
    Pool,
    Practical,
    Quota,
    Resource,
    Site,
    Ward,
)
from blockplan.formats import limits
from blockplan.formats.common_fields import (
    CALENDAR,
    GROUP,
    SITE,
    STUDENTS,
    TITLE,
    Groups,
    by_name,
    name_field,
)
from blockplan.formats.compound_kinds import Bounds, Switches, Table, Takers, TimeOfDay
from blockplan.formats.date_kinds import (
    FROM,
    TO,
    Dated,
    Dates,
    Day,
    Days,
    range_of,
)
from blockplan.formats.kinds import Flag, Keyword, ListOf, Number, OneOrMore, Text, Weight
from blockplan.formats.records import Field, Inline, Record


def _change(**values: Any) -> Change:
    bounds = {key: value for key, value in values.items() if key not in ("from", "to")}
    return Change(range_of(values), **bounds)


def _change_parts(change: Change) -> dict[str, Any]:
    return {"from": change.dates.first, "to": change.dates.last, **vars(change)}


_DATES = ListOf(Dates(), limits.DATES)
_PRACTICALS = ListOf(PRACTICAL, limits.PRACTICALS, distinct=by_name)
_GROUP_COUNT, _HEAD_COUNT = Number(unit="groups"), Number(unit="students")

# fmt: off
_CAPACITY = Field("capacity", _GROUP_COUNT, "The most groups at once. Default: no bound.",
                  "kapazität|plätze|places")
_MIN_LOAD = Field("min_load", _GROUP_COUNT, "The fewest groups on every planning day. Default: 0.",
                  "mindestbelegung")
_SEATS = Field("seats", _HEAD_COUNT, "The most students at once. Default: no bound.",
               "sitzplätze|max studierende")
CHANGE = Dated("a change", _change, (
    FROM,
    TO,
    Field("capacity", _GROUP_COUNT, "The most groups at once on these days; 0 closes it.",
          _CAPACITY.aliases),
    Field("min_load", _GROUP_COUNT, "The fewest groups on each of these days.", _MIN_LOAD.aliases),
    Field("seats", _HEAD_COUNT, "The most students at once on these days.", _SEATS.aliases),
), consistency.change, parts=_change_parts)
_LOADS = (
    _CAPACITY,
    _MIN_LOAD,
    _SEATS,
    Field("min_to_run", _GROUP_COUNT, "On each day there are no groups, or at least so many.",
          "findet statt ab"),
    Field("changes", ListOf(CHANGE, limits.DATES),
          "Other bounds for some dates. Where two overlap, the later entry wins.", "änderungen"),
)
_DETAILS = (
    Field("place", Text(), "For students: where to come, such as a building and a room.",
          "treffpunkt|ort|raum|room|location"),
    Field("time", TimeOfDay(), "For students: when to come, such as 8:00 to 14:00.",
          "uhrzeit|zeit"),
    Field("contact", Text(), "For students: whom to ask. It is shown on a public site too.",
          "kontakt|ansprechperson|ansprechpartner"),
    Field("info", Text(), "For students: anything else, such as what to bring.",
          "hinweise|hinweis|infos|information"),
)

RESOURCE_ENTRY = Record("a resource", Resource, (
    name_field("The name of a room or a team that several practicals share.", "resource|ressource"),
    *_LOADS,
), short="name")

SITE_ENTRY = Record("a site", Site, (
    name_field("The name of a hospital or another place.", "site|standort"),
    Field("max_per_group", Number(),
          "The most practicals that one group takes here. Default: no bound.", "max pro gruppe"),
    *_LOADS,
), short="name")

WARD = Record("a practical's site", Ward, (
    Field("name", SITE, "One of the sites.", "site|standort", required=True),
    *_LOADS,
    *_DETAILS,
), short="name")

_BAR = Place("a bar", Bar, (
    Field("site", SITE, "The site that is closed to the group.", "standort", required=True),
    Field("practical", PRACTICAL, "For this practical only. Default: for all.", "praktikum"),
), short="site")

_PAST_UNIT = Place("a past unit", PastUnit, (
    Field("practical", PRACTICAL, "The practical that was taken.", "praktikum", required=True),
    Field("site", SITE, "Where it was taken.", "standort"),
), short="practical")

GROUP_ENTRY = Record("a group", Group, (
    name_field("The name of a group, or of a student who is planned alone.",
               "group|gruppe|student"),
    *STUDENTS,
    Field("away", _DATES, "Dates and ranges on which the group can't attend.", "abwesend"),
    Field("leave", Days(),
          "Weekdays, dates and ranges on which the group is off, even within a turn.",
          "urlaub|freistellung"),
    Field("done", ListOf(_PAST_UNIT, limits.PAST_UNITS),
          "Turns taken before the calendar, one entry each (Surgery, or Surgery @ North).",
          "absolviert|erledigt"),
    Field("barred", ListOf(_BAR),
          "Sites that are closed to the group: wholly, or for one practical (Surgery @ North).",
          "gesperrt"),
    Field("take", Takes(),
          "The group's own number of electives from a pool (Pool: 2). Default: the pool's.",
          "anzahl"),
    Field("idle_weeks", Weight(), "The group's own weight for this aim.", "leerwochen"),
    Field("site_changes", Weight(), "The group's own weight for this aim.", "standortwechsel"),
), short="name")

_MIN_MAX = Bounds("the bounds", MinMax, (
    Field("min", Number(0, limits.LENGTH), "At least so many.", "mindestens"),
    Field("max", Number(0, limits.LENGTH), "At most so many.", "höchstens"),
), consistency.min_max)

GAP = Inline("a gap", Gap, (
    Field("practical", PRACTICAL, "The practical to keep away from.", "praktikum", required=True),
    Field("days", Number(0, limits.LENGTH), "So many planning days between.", "day|tage|tag"),
    Field("weeks", Number(0, limits.LENGTH), "So many whole weeks between.", "week|wochen|woche"),
), lengths=("weeks", "days"))

PRACTICAL_ENTRY = Record("a practical", Practical, (
    name_field("The name of the practical.", "practical|praktikum|fach"),
    Field("weeks", Number(1, limits.LENGTH, "weeks"),
          "Its length in whole weeks. Give weeks, days or months.", "wochen"),
    Field("days", Number(1, limits.LENGTH, "days"),
          "Its length in planning days. Give weeks, days or months.", "tage"),
    Field("months", Number(1, limits.LENGTH, "months"),
          "Its length in calendar months. Give weeks, days or months.", "monate"),
    *_LOADS,
    Field("groups", Takers(GROUP, limits.GROUPS, distinct=by_name),
          "The groups that take it or, for an elective, may take it. Default: all.", "gruppen"),
    Field("times", _MIN_MAX,
          "How often each group takes it: a number, or bounds such as 3 to 5. Default: once.",
          "wie oft|häufigkeit"),
    Field("after", _PRACTICALS,
          "It starts once these practicals have ended, for groups that take both.", "nach"),
    Field("requires", _PRACTICALS,
          "Who takes it must also take these practicals, and before it.", "voraussetzungen"),
    Field("followed_by", OneOrMore(PRACTICAL, limits.PRACTICALS),
          "One of these practicals starts on the next planning day, for groups that take any.",
          "gefolgt von"),
    Field("apart", ListOf(GAP, 2 * limits.PRACTICALS),
          "The least time between it and other practicals, or itself (Nights: 4 weeks).",
          "abstand"),
    Field("same_site", ListOf(PRACTICAL, limits.PRACTICALS),
          "A group takes it at the same site as these practicals. It may name itself.",
          "gleicher standort"),
    Field("max_leave", Number(0, limits.LENGTH, "days"),
          "The most days of leave in one turn. Default: half its days.",
          "max urlaub|max freistellung|max fehltage"),
    Field("min_days", Number(0, limits.LENGTH, "days"),
          "The fewest planning days in one turn, leave not counted. Default: 1.", "mindesttage"),
    Field("starts", Days(),
          "The weekdays, dates and ranges on which it may start. Default: any.", "beginn"),
    Field("no_start", Days(),
          "The weekdays, dates and ranges on which it may not start.", "kein beginn"),
    Field("aligned", Flag(),
          "Two groups start it on the same day or don't overlap. Default: no.", "gleichzeitig"),
    Field("start_days", _MIN_MAX,
          "On how many different days it starts: a number, or bounds such as 6 to 8.",
          "starttage"),
    Field("spans_breaks", Flag(),
          "It may pause over a break of whole weeks. Default: no.", "über pausen"),
    Field("uses", ListOf(RESOURCE, limits.RESOURCES, distinct=by_name),
          "The resources in which each group takes up a place.", "nutzt"),
    Field("sites", ListOf(WARD, limits.SITES, distinct=by_name),
          "The sites that offer it, each with bounds of its own.", "standorte"),
    Field("priority", Number(-limits.NUMBER),
          "The order of the search, lowest first. It is not a rule. Default: file order.",
          "priorität"),
    *_DETAILS,
), consistency.practical, lengths=("weeks", "days", "months"))

POOL_ENTRY = Record("a pool of electives", Pool, (
    name_field("The name of the pool.", "pool"),
    Field("practicals", _PRACTICALS, "The practicals to choose from.", "praktika", required=True),
    Field("take", Number(0, limits.PRACTICALS),
          "How many of them each group takes. Default: 1.", "anzahl"),
), consistency.pool)

QUOTA = Record("a quota", Quota, (
    name_field("The name by which conflicts and cures speak of it.", "quota|quote|kontingent"),
    Field("groups", Takers(GROUP, limits.GROUPS),
          "It holds for each of these groups. Default: all.", "gruppen"),
    Field("practicals", ListOf(PRACTICAL, limits.PRACTICALS),
          "Turns of these practicals count. Default: any.", "praktika"),
    Field("sites", ListOf(SITE, limits.SITES),
          "Turns at these sites count. Default: any.", "standorte"),
    Field("dates", _DATES,
          "Turns with a day among these dates and ranges count. Default: any.", "termine"),
    Field("count", Keyword({"units": "unit|turns|einheiten|blöcke", "weeks": "week|wochen"}),
          "With units, the turns are counted; with weeks, their weeks. Default: units.",
          "zählt|zählung"),
    Field("window", Number(1, limits.LENGTH, "weeks"),
          "It holds in every run of so many planning weeks. Default: in the whole calendar.",
          "fenster|zeitfenster"),
    Field("min", Number(), "At least so many.", "mindestens"),
    Field("max", Number(), "At most so many.", "höchstens"),
), consistency.quota)

PIN = Record("a pin", Pin, (
    Field("group", GROUP, "The group whose turn is fixed.", "gruppe", required=True),
    Field("practical", PRACTICAL, "The practical that it takes.", "praktikum", required=True),
    Field("start", Day(), "The turn's first day.", "beginn"),
    Field("site", SITE, "The turn's site.", "standort"),
), consistency.pin)

CHOICE = Place("a choice", dict, (
    Field("practical", PRACTICAL, "The practical chosen.", "praktikum"),
    Field("site", SITE, "The site chosen.", "standort"),
))

WISH = Record("a wish", wishes_of, (
    Field("group", GROUP, "Whose wish it is. Default: every group's.", "gruppe|student"),
    Field("practical", PRACTICAL, "The practical that it is about. Default: any.", "praktikum"),
    Field("site", SITE, "The site that it is about. Default: any.", "standort"),
    Field("dates", _DATES,
          "The dates and ranges that it is about: a turn fits if it has a day among them.",
          "termine"),
    Field("weight", Number(-limits.WEIGHT, limits.WEIGHT),
          "The points for each turn that fits; below 0 for a wish against. Default: 1.", "gewicht"),
    Field("rank", Number(1, limits.SITES),
          "In place of a weight: ranks 1 to 5 give 5 to 1 points, and later ones 1.", "rang"),
    Field("choices", Choices(CHOICE, limits.SITES),
          "Practicals, sites or both (Surgery @ North), best first: one wish for each rank.",
          "wahl"),
), consistency.wish, parts=dict)

AIMS = Switches("the aims", Aims, (
    Field("idle_weeks", Weight(),
          "Points lost for each week with no turn before a group's last. Yes is 1.", "leerwochen"),
    Field("site_changes", Weight(),
          "Points lost each time a group changes its site. Yes is 1.", "standortwechsel"),
    Field("even_load", Weight(),
          "Points lost for each week that two groups share on a ward. Yes is 1.",
          "gleichmäßige belegung"),
    Field("fairness", Weight(),
          "How many times more the score of the worst-off group counts. Yes is 1."),
))

INSTANCE = Record("an instance", Instance, (
    TITLE,
    Field("calendar", CALENDAR, "The periods to plan, and their days off.", "kalender",
          required=True),
    Field("groups", Groups(GROUP_ENTRY, limits.GROUPS, False, by_name, GROUP),
          "Who is planned: a number of groups, or their names.", "gruppen", required=True),
    Field("sites", Table(SITE_ENTRY, limits.SITES, True, by_name, SITE),
          "The hospitals at which practicals are offered.", "standorte"),
    Field("resources", Table(RESOURCE_ENTRY, limits.RESOURCES, True, by_name, RESOURCE),
          "Rooms and teams that several practicals share.", "ressourcen"),
    Field("practicals", Table(PRACTICAL_ENTRY, limits.PRACTICALS, False, by_name, PRACTICAL),
          "What the groups take, each with its name, length and rules.", "praktika",
          required=True),
    Field("electives", Table(POOL_ENTRY, limits.PRACTICALS, True, by_name, POOL),
          "Pools of practicals from which each group takes only some.", "wahlfächer"),
    Field("quotas", Table(QUOTA, limits.QUOTAS, True, by_name),
          "Bounds on what each group does: in all, on some dates, or in any run of weeks.",
          "quoten|kontingente"),
    Field("fixed", ListOf(PIN), "Pins: turns whose start or site is already decided.", "fest"),
    Field("wishes", Wishes(WISH),
          "What groups would like or not like. With any, plans get a score.", "wünsche"),
    Field("aims", AIMS, "What else makes a plan good. With any, plans get a score.", "ziele"),
), parts=lambda instance: {**vars(instance), "wishes": entries_of(instance)})
# fmt: on
