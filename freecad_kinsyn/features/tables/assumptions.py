"""What a reviewer must know of each kind of result, by the name of its object."""

from __future__ import annotations

ALWAYS = (
    "Links are rigid and made exactly to size. Joints have no play and no friction, unless a result says otherwise.",
    "Lengths are in millimetres and angles in degrees, in the mechanism's own frame. Roll, pitch and yaw are about its "
    "fixed x, y and z axes, in that order.",
    "Nothing here checks the strength, the fatigue life or the vibration of any part.",
)

ASSUMPTIONS = {
    "Requirement": "A requirement's reach is proved for every pose that it asks for. Its collisions are those of "
    "KinSyn's own parts, and not of attached ones. Its margins, efforts, speeds and errors are the worst that a search "
    "found, and are not proved. Its efforts include no friction.",
    "DataSheet": "Each range of a data sheet is for that one motion alone. They cannot all be had at once.",
    "Workspace": "A workspace holds the positions of the tool point at the stated orientations. Only a usable one "
    "allows for collisions and singularities.",
    "Trajectory": "Between the rows of a trajectory, the tool moves straight and turns about a fixed axis.",
    "Clearance": "The least clearance is measured between the true shapes. The bound on it rests on sampled errors of "
    "facets and of steps.",
    "Envelope": "An envelope holds the parts to its stated tolerance. Add your own margin before you build round it.",
    "Loads": "Loads are those of rigid links, with no losses in gears and only the friction that is listed, at the "
    "rows of the motion. They include no safety factor.",
}

QUESTIONS = {
    "the clearance between real parts in motion": ("Clearance",),
    "the loads on motors": ("Loads", "Duty"),
    "the loads on pins": ("Loads",),
}
"""What any mechanism could have been asked, for a report to say if it has not, and the kinds of result that answer."""
