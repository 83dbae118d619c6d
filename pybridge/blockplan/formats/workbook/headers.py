"""What a workbook calls each field: words that a planner knows, in English and German."""

from __future__ import annotations

from dataclasses import replace

from blockplan.formats.records import Field

# Any other field goes by its key in English, and by its first alias in German.
_HEADERS = {
    "name": ("name", "Name"),
    "notes": ("notes", "Notizen"),
    "setting": ("setting", "Einstellung"),
    "meaning": ("meaning", "Bedeutung"),
    "region": ("region", "Region"),
    "week_starts": ("week starts on", "Wochenbeginn"),
    "not_holidays": ("holidays with teaching", "Feiertage mit Unterricht"),
    "weeks": ("weeks", "Wochen"),
    "site": ("site", "Standort"),
    "size": ("number of students", "Zahl der Studierenden"),
    "barred": ("barred sites", "Gesperrte Standorte"),
    "take": ("electives to take", "Zahl der Wahlfächer"),
    "done": ("already taken", "Schon absolviert"),
    "idle_weeks": ("avoid idle weeks", "Leerwochen meiden"),
    "site_changes": ("avoid changes of site", "Standortwechsel meiden"),
    "even_load": ("fill wards evenly", "Gleichmäßige Belegung"),
    "fairness": ("fairness", "Fairness"),
    "min_load": ("fewest groups", "Mindestbelegung"),
    "min_to_run": ("groups needed to run", "Findet statt ab"),
    "max_per_group": ("most practicals per group", "Höchstzahl je Gruppe"),
    "apart": ("time apart", "Abstand"),
    "same_site": ("same site as", "Gleicher Standort wie"),
    "max_leave": ("most days of leave", "Erlaubte Fehltage"),
    "min_days": ("fewest days", "Mindesttage"),
    "starts": ("may start on", "Darf beginnen am"),
    "no_start": ("may not start on", "Darf nicht beginnen am"),
    "aligned": ("groups start together", "Gemeinsamer Beginn"),
    "start_days": ("number of start days", "Zahl der Starttage"),
    "spans_breaks": ("may pause over breaks", "Darf über Ferien gehen"),
    "uses": ("uses", "Nutzt"),
    "priority": ("order of planning", "Planungsreihenfolge"),
    "window": ("in any run of weeks", "In je so vielen Wochen"),
    "min": ("at least", "Mindestens"),
    "max": ("at most", "Höchstens"),
    "max_days": ("most days a week", "Höchstzahl Tage je Woche"),
    "max_minutes": ("most minutes a day", "Höchstzahl Minuten je Tag"),
    "days_apart": ("days apart", "Abstand in Tagen"),
    "days": ("days", "Tage"),
    "parallel": ("most at once", "Höchstens gleichzeitig"),
    "hours_from": ("teaching from", "Unterricht von"),
    "hours_to": ("teaching until", "Unterricht bis"),
    "hours_step": ("minutes between starts", "Zeitraster"),
    "lunch_from": ("lunch from", "Mittagspause von"),
    "lunch_to": ("lunch until", "Mittagspause bis"),
    "lunch_minutes": ("minutes for lunch", "Minuten Mittagspause"),
}
# People add the unit to a column of lengths.
_LENGTHS = {"weeks": "wochen", "days": "tage", "months": "monate", "minutes": "minuten"}


def header(field: Field, language: str) -> str:
    if field.key in _HEADERS:
        return _HEADERS[field.key][language == "de"]
    if language == "de" and field.aliases:
        return field.spellings[1][0].upper() + field.spellings[1][1:]
    return field.key.replace("_", " ")


def with_headers(field: Field) -> Field:
    """The field, known by its headers too."""
    words = list(_HEADERS.get(field.key, ()))
    if german := _LENGTHS.get(field.key):
        units = field.key, f"in {field.key}", german, f"in {german}", f"in {german}n"
        nouns = "length", "duration", "dauer", "länge"
        words += [f"{noun} {unit}" for noun in nouns for unit in units]
    return replace(field, aliases="|".join([field.aliases, *words]))
