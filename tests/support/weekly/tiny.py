"""Seeded weekly instances that mix all rules, and are small enough for the brute force."""

from random import Random

from support.weekly import brute

DAYS = ("mon", "tue", "thu")
AIMS = ("gaps", "isolated", "days", "spread", "room_changes", "overfull")
WEEKS = ("odd", "even", [1, 2], [3], {"one_of": ["odd", "even"]}, {"one_of": [[1], [2, 3], [1, 3]]})
MOST_COMBINATIONS = 6000


def instance(seed, scored=False):
    """About half of them have a timetable."""
    rng = Random(f"weekly {seed}")
    while True:
        data = _Draw(rng).instance(scored)
        if 1 < brute.combinations(data) <= MOST_COMBINATIONS:
            return data


def crowded(seed, scored=False):
    """With too many meetings to list its timetables, and more limits on its groups."""
    draw = _Draw(Random(f"crowded {seed}"))
    draw.courses, draw.closes = list("KLMNO"), draw.closes + 2 * draw.step
    data = draw.instance(scored)
    for group in data["groups"]:
        group |= draw.some(0.3, max_days=lambda: 1, max_minutes=lambda: 3 * draw.step)
    return data | draw.some(0.5, lunch=draw.lunch)


class _Draw:
    def __init__(self, rng):
        self.rng = rng
        self.days = sorted(rng.sample(DAYS, rng.choice((1, 2, 2, 3))), key=DAYS.index)
        self.step = rng.choice((30, 60))
        self.closes = 480 + self.step * rng.randint(3, 6) + rng.choice((0, 0, 15))
        self.groups = ["A", "B", "C"][: rng.randint(1, 3)]
        self.teachers = ["T", "U"][: rng.randint(0, 2)]
        self.rooms = ["Hall", "Room"][: rng.choice((0, 1, 2, 2))]
        self.courses = ["K", "L", "M"][: rng.randint(2, 3)]

    def instance(self, scored):
        rng = self.rng
        data = {
            "calendar": {
                "periods": [{"from": "2027-04-12", "to": "2027-04-30"}],
                "workdays": self.days,
            },
            "hours": {"from": "08:00", "to": brute.clock(self.closes), "step": self.step},
            "sites": ["North", "South"],
            "groups": [self.person(g) | {"size": rng.randint(5, 15)} for g in self.groups],
            "teachers": [self.person(t) for t in self.teachers],
            "rooms": [self.room(r) for r in self.rooms],
            "courses": [self.course(c) for c in self.courses],
        }
        data |= self.some(
            0.35,
            travel=lambda: [{"between": ["North", "South"], "minutes": rng.choice((15, 30, 70))}],
            lunch=self.lunch,
            fixed=lambda: [self.pin() for _ in range(rng.randint(1, 2))],
        )
        if scored:
            data["aims"] = {aim: rng.randint(0, 4) for aim in rng.sample(AIMS, rng.randint(1, 5))}
            data["wishes"] = [self.wish() for _ in range(rng.randint(0, 3))]
        return data

    def some(self, chance, **fields):
        return {name: draw() for name, draw in fields.items() if self.rng.random() < chance}

    def subset(self, names):
        return sorted(self.rng.sample(names, self.rng.randint(min(1, len(names)), len(names))))

    def minutes(self):
        return self.step * self.rng.choice((1, 1, 1, 2)) - self.rng.choice((0, 0, 15))

    def windows(self):
        start = self.rng.randrange(480, self.closes, 15)
        end = start + self.rng.randrange(15, 4 * self.step, 15)
        window = {"from": brute.clock(start), "to": brute.clock(end)}
        return [window | self.some(0.6, days=lambda: self.subset(self.days))]

    def lunch(self):
        start = 480 + self.rng.randrange(0, 2 * self.step, 15)
        minutes = self.rng.choice((20, self.step))
        end = start + minutes + self.step * self.rng.randint(0, 2)
        return {"from": brute.clock(start), "to": brute.clock(end), "minutes": minutes}

    def person(self, name):
        return {"name": name} | self.some(
            0.15,
            closed=self.windows,
            max_days=lambda: self.rng.randint(1, 2),
            max_minutes=lambda: self.step * self.rng.randint(2, 3),
        )

    def room(self, name):
        site = {"site": self.rng.choice(("North", "South"))}
        seats = self.some(0.6, seats=lambda: self.rng.choice((12, 25, 40)))
        return {"name": name} | site | seats | self.some(0.2, closed=self.windows)

    def course(self, name):
        rng, others = self.rng, [other for other in self.courses if other != name]
        course = {"name": name, "minutes": self.minutes(), "groups": self.subset(self.groups)}
        course |= self.some(
            0.35,
            classes=lambda: "each",
            meetings=lambda: 2,
            teachers=lambda: self.subset(self.teachers),
            weeks=lambda: rng.choice(WEEKS),
            days_apart=lambda: rng.randint(1, 2),
            parallel=lambda: rng.randint(1, 2),
            spread=lambda: rng.randint(1, 3),
            rooms=lambda: rng.choice(([], self.subset(self.rooms))),
        )
        course |= self.some(
            0.15, times=self.windows, closed=self.windows, after=lambda: [rng.choice(others)]
        )
        if not course.get("rooms", self.rooms):
            course["site"] = rng.choice(("North", "South"))
        return course

    def pin(self):
        rng = self.rng
        fields = {
            "day": lambda: rng.choice(self.days),
            "start": lambda: brute.clock(480 + self.step * rng.randint(0, 2)),
            **({"room": lambda: rng.choice(self.rooms)} if self.rooms else {}),
        }
        return {"course": rng.choice(self.courses)} | (
            self.some(0.45, **fields) or {"day": self.days[0]}
        )

    def wish(self):
        pools = {
            "course": self.courses,
            "group": self.groups,
            "teacher": self.teachers,
            "room": self.rooms,
        }
        wish = {k: self.rng.choice(v) for k, v in pools.items() if v and self.rng.random() < 0.3}
        if not wish or self.rng.random() < 0.7:
            wish["times"] = self.windows()
        return wish | {"weight": self.rng.choice((-3, -1, 1, 2, 5))}
