"""The design report."""

import base64
import io
from html.parser import HTMLParser

import numpy as np
import pytest
from PIL import Image

import freecad_kinsyn as kinsyn

pytestmark = pytest.mark.portable

HOSTILE = '<script>alert("a")</script> & <img src="x"> Größe'


class Read(HTMLParser):
    """A report's tags, its rows as lists of cells, its pictures and all its words."""

    def __init__(self, objects, folder):
        super().__init__()
        self.tags, self.rows, self.pictures, self.words = [], [], [], ""
        kinsyn.export(objects, path := folder / "report.html")
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.rows += [[]] * (tag == "tr")
        if tag == "img":
            kind, _, data = dict(attributes)["src"].partition(",")
            assert kind == "data:image/png;base64"
            self.pictures.append(np.array(Image.open(io.BytesIO(base64.b64decode(data))).convert("RGB"), dtype=int))

    def handle_data(self, data):
        self.words += f"{data}\n"
        if self.tags and self.tags[-1] == "td":
            self.rows[-1].append(data)

    def value(self, name):
        return next(row[1] for row in self.rows if row[:1] == [name])


def test_it_has_the_machine_its_verdicts_and_its_assumptions_and_text_stays_text(document, tmp_path):
    hexapod = kinsyn.make_machine("Bench positioner", label=HOSTILE, note=HOSTILE)
    document.Label = "Bell \x07"
    sheet = kinsyn.make_data_sheet(hexapod)
    job = kinsyn.make_requirement(hexapod, size=(900, 10, 10), label="Job")
    hexapod.Stroke = 60  # and no recompute
    report = Read(job, tmp_path)
    assert (report.value("Stroke"), report.value("Note")) == ("60 mm", HOSTILE)
    assert "Bell \ufffd" in report.words
    assert float(report.value("z max")) == pytest.approx(sheet.TravelMax.z, rel=1e-5)
    assert report.value("Job") == f"not met: {job.Cause}"
    assert "They cannot all be had at once" in report.words
    assert "Not checked in this document: the clearance" in report.words
    assert (len(report.pictures), {"script", "link", "a"} & set(report.tags)) == (2, set())
    red, _, blue = np.moveaxis(report.pictures[0], -1, 0)
    assert np.count_nonzero(red > blue + 80) > 5000  # the orange cylinders


@pytest.mark.parametrize(
    ("size", "duty", "unchecked"),
    [
        (4, {"payload": 1}, "in motion; the loads on pins."),
        (4, {"resolution": 0.1}, "the loads on motors; the loads on pins."),
        (900, {"payload": 1}, "the loads on motors; the loads on pins."),
    ],
)
def test_the_motors_count_as_checked_only_if_a_duty_has_found_their_efforts(document, tmp_path, size, duty, unchecked):
    job = kinsyn.make_requirement(kinsyn.make_machine("Bench positioner"), size=(size, 4, 4), **duty)
    assert unchecked in Read(job, tmp_path).words


def test_it_has_the_motors_verdict_and_plots(document, tmp_path):
    motion = kinsyn.make_motion(kinsyn.make_four_bar(plane="XZ"), steps=36)
    loads = kinsyn.make_loads(motion, density=7850, motor_peak=1)
    report = Read(loads, tmp_path)
    assert report.value("Loads") == f"exceeded: {loads.WorstDemand}"
    assert f"{loads.PeakEfforts[0]:.5g} N mm" in report.words
    assert "the loads on" not in report.words
    assert len(report.pictures) == 5  # the mechanism, its motion, and three of its loads


def test_an_analysis_that_fails_is_a_finding_and_has_no_figures(document, tmp_path):
    motion = kinsyn.make_motion(bar := kinsyn.make_four_bar())
    motion.Speed = 0
    report = Read(bar, tmp_path)
    assert report.value("Motion").startswith("no result: speed")
    assert "Time ratio" not in report.words


@pytest.mark.parametrize(
    ("make", "row"),
    [
        ("make_rotobot", "Track radius"),
        ("make_zero_torsion", "Base radius"),
        ("make_planar", "Leg 2: base point"),
        ("make_linkage", "plate"),
        ("make_open_chain", "Hand"),
        ("make_five_ss", "Base balls"),
    ],
)
def test_every_family_has_one(document, tmp_path, make, row):
    report = Read(getattr(kinsyn, make)(), tmp_path)
    assert report.value(row)
    assert len(report.pictures) == 1


def test_it_is_of_one_mechanism(document, tmp_path):
    for objects in ([kinsyn.make_four_bar(), kinsyn.make_four_bar()], kinsyn.make_synthesis(), []):
        with pytest.raises(kinsyn.InputError, match="expected one mechanism for a design report"):
            kinsyn.export(objects, tmp_path / "a.html")
    assert not list(tmp_path.iterdir())
