"""What music21 leaves out of an MEI score: names and metres given as elements, and alignment."""

from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

from algflex.errors import import_extra


def complete(score: Any, text: str) -> None:
    """Name the staves, and start each bar at the same time in all of them.

    music21 lays each staff's bars end to end, so one overfull bar would shift a whole voice.
    """
    music21, parts = import_extra("music21", "music"), list(score.parts)
    music = ElementTree.fromstring(text).find(".//{*}music")
    assert music is not None  # or music21 would have found no score
    names: dict[str | None, str] = {}
    for staff in music.iterfind(".//{*}staffDef"):
        label = staff.find("{*}label")
        given = staff.get("label", "") if label is None else "".join(label.itertext())
        names.setdefault(staff.get("n"), given)
    for part, name in zip(parts, names.values()):
        part.partName = name
    staves = [list(part.getElementsByClass("Measure")) for part in parts]
    onset, last_metre = 0, None
    for metre, measures in zip(_metres(music), zip(*staves)):
        lengths = {m.duration.quarterLength for m in measures if m.recurse().notes}
        nominal = metre and music21.common.opFrac(4 * metre[0] / metre[1])
        for part, measure in zip(parts, measures):
            part.setElementOffset(measure, onset)
            if metre and metre != last_metre:
                measure.timeSignature = music21.meter.TimeSignature("{}/{}".format(*metre))
        if nominal and (nominal in lengths or not lengths):
            onset += nominal
        else:  # an upbeat, or a final long
            onset += max(lengths or {m.duration.quarterLength for m in measures})
        last_metre = metre
    for part in parts:
        part.coreElementsChanged()


def _metres(music: ElementTree.Element) -> Iterator[tuple[int, int] | None]:
    """The time signature in force at each bar."""
    metre = None
    for element in music.iter():
        tag = element.tag.rpartition("}")[2]
        prefix = "" if tag == "meterSig" else "meter."
        count, unit = element.get(f"{prefix}count", ""), element.get(f"{prefix}unit", "")
        if count.isdecimal() and unit.isdecimal() and int(count) and int(unit):
            metre = int(count), int(unit)
        if tag == "measure":
            yield metre
