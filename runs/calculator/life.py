"""The events of a simulated life, in words."""

from collections.abc import Iterator

from ...agents.lives.people import People
from ...calibration.people.attachments import SEXES
from ...calibration.support.timeline import NEVER
from ...institutions.benefits.cases import month_text

Event = tuple[int, str]  # a month, and what happened in it


def life_events(people: People, person_id: int) -> list[dict[str, object]]:
    born = int(people[person_id].born)
    return [
        {"month": month_text(int(month)), "age": int(month - born) // 12, "event": event}
        for month, event in sorted(_events(people, person_id), key=lambda event: event[0])
        if month != NEVER and month <= people[person_id].gone
    ]


def _events(people: People, person_id: int) -> Iterator[Event]:
    person = people[person_id]
    yield person.born, f"born, {SEXES[person.sex]}; stands for {person.weight:,.0f} people"
    if person.arrival > person.born:
        yield (
            person.arrival,
            "immigrates" + ", and never gains the status to be insured" * (not person.authorized),
        )
    if person.disabled_child:
        yield person.born, "disabled from childhood"
    for marriage in range(person.marriages):
        spouse, ended = int(person.spouse[marriage]), person.ended[marriage]
        yield person.married[marriage], f"marries person {spouse}"
        if person.divorced[marriage]:
            yield ended, f"divorces person {spouse}"
        elif people[spouse].gone < person.gone:
            yield (
                people[spouse].gone,
                f"person {spouse} {'emigrates' if people[spouse].death == NEVER else 'dies'}",
            )
    for child in (people.parent[:, person.sex] == person_id).nonzero()[0]:
        yield people[child].born, f"has a child, person {child}"
    yield person.onset, "becomes disabled"
    if person.recovery < person.gone:
        yield person.recovery, "no longer counts as a disabled child" if person.disabled_child else "recovers"
    yield person.gone, "emigrates, and is followed no further" if person.death == NEVER else "dies"
