"""Seeded planar linkages as the keys of design files, and a plain continuation that shares no code with the core."""

import cmath
import math

import numpy as np

KINDS = ("RRR", "RRP", "RPR", "PRP", "RPP", "triad")
DRIVES = ("crank", "slider", "cylinder", "elbow", "barrel")


def pair(point):
    return [float(np.real(point)), float(np.imag(point))]


def four_bar(ground, crank, coupler, output, angle, **keys):
    """Return a 4R drawn at an angle of its crank in degrees, with its elbow to the left."""
    pin = cmath.rect(crank, math.radians(angle))
    chord = ground - pin
    opening = math.acos((coupler**2 + abs(chord) ** 2 - output**2) / (2 * coupler * abs(chord)))
    elbow = pin + chord / abs(chord) * cmath.rect(coupler, opening)
    return {
        "joints": {"O": [0, 0], "A": pair(pin), "B": pair(elbow), "Q": [ground, 0]},
        "links": {"ground": ["O", "Q"], "crank": ["O", "A"], "coupler": ["A", "B"], "output": ["Q", "B"]},
        "inputs": [{"link": "crank"}],
    } | keys


class Seeded:
    """Grows a linkage from its inputs, one Assur group after another. Its links and joints come out shuffled."""

    def __init__(self, seed, drives, kinds):
        self.random = np.random.default_rng(seed)
        self.joints, self.links, self.slots, self.inputs = {}, {"ground": []}, [], []
        for drive in drives:
            self.add_drive(drive)
        for kind in kinds:
            self.add_group(kind)

    @property
    def keys(self):
        joints, links = (
            {name: each[name] for name in self.random.permutation(list(each)).tolist()}
            for each in (self.joints, self.links)
        )
        return {"joints": joints, "links": links, "slots": self.slots, "inputs": self.inputs}

    def joint(self, *links, near=None):
        name, offset = f"J{len(self.joints)}", self.random.uniform(-100, 100, 2)
        self.joints[name] = (offset if near is None else self.joints[near] + offset / 5).tolist()
        for link in links:
            self.links[link].append(name)
        return name

    def link(self):
        self.links[name := f"L{len(self.links)}"] = []
        return name

    def slot(self, joint, link, block=None):
        direction = self.random.normal(size=2).tolist()
        self.slots.append({"joint": joint, "link": link, "direction": direction, "block": block})

    def add_drive(self, drive):
        link = self.link()
        if drive == "slider":
            self.slot(joint := self.joint(link), "ground", link)
            self.inputs.append({"joint": joint})
            return
        pivot = self.joint("ground", link)
        if drive == "crank":
            self.joint(link, near=pivot)
            self.inputs.append({"link": link})
        elif drive == "cylinder":
            self.inputs.append({"cylinder": [self.joint("ground"), self.joint(link)]})
        elif drive == "barrel":
            barrel = self.link()
            self.joint("ground", barrel)
            self.slot(joint := self.joint(link), barrel)
            self.inputs.append({"joint": joint, "along": barrel})
        else:
            coupler, rocker = self.link(), self.link()
            self.joint(link, coupler), self.joint(coupler, rocker), self.joint(rocker, "ground")
            self.inputs.append({"link": coupler, "relative_to": link})

    def add_group(self, kind):
        *older, last = self.links
        other = older[self.random.integers(len(older))]
        first, second = self.link(), self.link()
        if kind == "PRP":
            joint = self.joint(first, second)
            self.slot(joint, last, first), self.slot(joint, other, second)
            return
        self.joint(last, first, near=next(iter(self.links[last]), None))
        if kind == "RRR":
            self.joint(first, second), self.joint(second, other)
        elif kind == "RRP":
            self.slot(self.joint(first, second), other, second)
        elif kind == "RPR":
            self.joint(second, other), self.slot(self.links[first][0], second, first)
        elif kind == "RPP":
            self.slot(self.links[first][0], second, first), self.slot(self.joint(second), other, second)
        else:
            third, plate = self.link(), self.link()
            self.joint(second, other), self.joint(third, "ground")
            for bar in (first, second, third):
                self.joint(bar, plate)


class Oracle:
    """Gauss and Newton's method on every link's x, y and angle, with differences for derivatives."""

    def __init__(self, keys):
        self.keys, self.drawn = keys, {name: complex(*place) for name, place in keys["joints"].items()}
        self.links = list(keys["links"])
        self.owners = {joint: link for link, joints in keys["links"].items() for joint in joints}
        self.state = np.zeros(3 * len(self.links))
        self.inputs = np.array([self.length(*each["cylinder"]) if "cylinder" in each else 0 for each in keys["inputs"]])

    def length(self, first, second):
        return abs(self.drawn[first] - self.drawn[second])

    def angle(self, states, link):
        return states[3 * self.links.index(link) + 2] / 100

    def place(self, states, joint, link=None):
        link = link or self.owners[joint]
        x, y = states[3 * self.links.index(link) :][:2]
        return x + 1j * y + np.exp(1j * self.angle(states, link)) * self.drawn[joint]

    def in_slot(self, states, joint, link):
        slot = next(each for each in self.keys["slots"] if (each["joint"], each["link"]) == (joint, link))
        heading = math.atan2(*slot["direction"][::-1]) + self.angle(states, link)
        return (self.place(states, joint) - self.place(states, joint, link)) * np.exp(-1j * heading)

    def gaps(self, states, inputs):
        gaps = list(states[3 * self.links.index("ground") :][:3])
        for link, joints in self.keys["links"].items():
            for joint in joints:
                if link != self.owners[joint]:
                    gap = self.place(states, joint, link) - self.place(states, joint)
                    gaps += [gap.real, gap.imag]
        for slot in self.keys.get("slots", ()):
            gaps.append(self.in_slot(states, slot["joint"], slot["link"]).imag)
            if slot.get("block"):
                gaps.append(100 * (self.angle(states, slot["block"]) - self.angle(states, slot["link"])))
        for each, value in zip(self.keys["inputs"], inputs, strict=True):
            if "cylinder" in each:
                gaps.append(abs(np.subtract(*(self.place(states, end) for end in each["cylinder"]))) - value)
            elif "joint" in each:
                gaps.append(self.in_slot(states, each["joint"], each.get("along", "ground")).real - value)
            else:
                turn = self.angle(states, each["link"]) - self.angle(states, each.get("relative_to", "ground"))
                gaps.append(100 * (turn - math.radians(value)))
        return np.array(gaps)

    def closed(self, inputs):
        """Return the nearby state at some inputs, or None if there is none."""
        state, nudges = self.state, 1e-6 * np.eye(len(self.state), len(self.state) + 1, 1)
        for _ in range(6):
            gaps = self.gaps(state[:, None] + nudges, inputs)
            if np.abs(gaps[:, 0]).max() < 1e-10:
                return state if np.abs(state - self.state).max() < 15 else None
            state = state - np.linalg.lstsq((gaps[:, 1:] - gaps[:, :1]) / 1e-6, gaps[:, 0], rcond=None)[0]
        return None

    def go_to(self, inputs):
        """Move there in small steps and return the joints, or None if the linkage locks on the way."""
        start, way = self.inputs, np.atleast_1d(inputs) - self.inputs
        done, step = 0, (longest := 3 / max(np.abs(way).max(), 3))
        while done < 1:
            share = min(done + step, 1)
            if (state := self.closed(start + share * way)) is not None:
                self.state, self.inputs, done, step = state, start + share * way, share, min(2 * step, longest)
            elif (step := step / 2) < 1e-6 * longest:
                return None
        return {joint: pair(self.place(self.state, joint)) for joint in self.drawn}
