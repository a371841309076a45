"""Two planar linkages with masses and loads, whose forces are published."""

FOUR_BAR = {
    "joints": {"O": [0, 0], "A": [-129.903810568, 75], "B": [368.133019671, 119.264158484], "Q": [500, 0]},
    "links": {"ground": ["O", "Q"], "crank": ["O", "A"], "link2": ["A", "B"], "link3": ["Q", "B"]},
    "inputs": [{"link": "crank"}],
    "masses": {
        "crank": {"mass": 0.36, "inertia": 1360, "centre": [-43.994090512, 25.4]},
        "link2": {"mass": 1, "inertia": 13450, "centre": [21.897815289, 88.491715506]},
        "link3": {"mass": 0.64, "inertia": 4290, "centre": [434.066509835, 59.632079242]},
    },
    "gravity": [0, -9810],
    "loads": [{"link": "link3", "torque": 5000}],
}
"""A worked example of the course Dynamics of Machinery, ttu-dom.wikidot.com/example-item-1."""

FOUR_BAR_RATES = 286.478897565, -286.478897565
FOUR_BAR_EFFORT = -5183.453
FOUR_BAR_PINS = {"O": [49.296, 13.794], "A": [48.855, 10.412], "B": [45.315, 1.207], "Q": [-44.244, 5.331]}

WATT = {
    "joints": {
        "A": [-3740, -2410],
        "B": [-2720, 910],
        "C": [1580, 430],
        "D": [-240, 4010],
        "E": [5080, 5310],
        "F": [8140, 3350],
        "G": [7320, -3510],
    },
    "links": {
        "ground": ["A", "G"],
        "crank": ["A", "B"],
        "link2": ["B", "C", "D"],
        "link3": ["D", "E"],
        "link4": ["E", "F"],
        "link5": ["C", "F", "G"],
    },
    "inputs": [{"link": "crank"}],
    "masses": {
        "crank": {"mass": 5, "inertia": 1e5, "centre": [-3230, -750]},
        "link2": {"mass": 10, "inertia": 2e5, "centre": [-460, 1783.333333333]},
        "link3": {"mass": 5, "inertia": 1e5, "centre": [2420, 4660]},
        "link4": {"mass": 10, "inertia": 2e5, "centre": [6610, 4330]},
        "link5": {"mass": 5, "inertia": 1e5, "centre": [5680, 90]},
    },
    "gravity": [0, -9810],
    "loads": [{"link": "link5", "force": [50, 25], "at": [5680, 90]}],
}
"""The case watt_i of PMKS-Web/PMKS_Verification at 5882a1a, whose tables come from MATLAB."""

WATT_FORCES = [
    (0, 60, 1844317.473, [-617.288707, -176.534838]),
    (2, 60, 6371762.446, [-1906.840426, -0.898003]),
    (2, -60, 6371762.446, [-1906.840426, -0.898003]),
]
"""An input, a speed, the effort, and the force in pin A."""
