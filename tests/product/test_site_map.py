from itertools import combinations

import numpy as np
import pytest
from pytest import approx

from firerisk_xl.analysis.site_graph import site_graph
from firerisk_xl.analysis.study import Study
from firerisk_xl.pages.site_map.graph_layout import positions
from firerisk_xl.pages.site_map.page import site_map
from firerisk_xl.pages.site_map.untangling import untangled
from tests.sites import SIMPLE, problems_of, site_of

FRAME = 540 + 560j
# Of all fires, 2 % burn a compartment out. The others cost 13.6 a fire in all.
THREE = SIMPLE | {
    "Site": "Setting,Value\nFormat,2",
    "Areas": "Area,Part of,Map X,Map Y\nHall,,0,0\nPress,Hall\nStore,,80,0\nOffice,,80,40",
    "Parameters": "Parameter,Area,Base\nfrequency,,1\nstaff,,0.6\nsprinkler,,0.95\n"
    "origin,Hall,0.5\norigin,Store,0.3\nmargin,,1",
    "Costs": "Outcome,Area,Type,Base\nsmall,,property,10\nmedium,,property,20\n"
    "destroyed,Hall,property,4000\ndestroyed,Store,property,1000\ndestroyed,Office,property,100",
    "Barriers": "Between,And,Base,One way\nHall,Store,0.4,\nStore,Office,0.9,yes",
    "Flows": "Route,Share,Step 1,Step 2,Step 3\nA,0.7,Press,Hall,Store\nB,0.3,Hall,Store,Office",
}


def chart_of(tables):
    return site_map(Study(site_of(tables))).blocks[1].charts[0]


def test_the_figures_have_their_closed_forms():
    graph = site_graph(Study(site_of(THREE)))
    burn_outs = [4000 + 0.6 * (1000 + 0.1 * 100), 1000 + 0.6 * 4000 + 0.1 * 100, 100]
    losses = np.array([0.5, 0.3, 0.2]) * (13.6 + 0.02 * np.array(burn_outs))
    assert [node.loss for node in graph.nodes] == approx(losses)
    assert [node.production for node in graph.nodes] == approx([1, 1, 0.3])
    assert graph.flows == approx({(0, 1): 1, (1, 2): 0.3})


def test_the_losses_are_means_and_not_those_at_base():
    skewed = THREE["Parameters"].replace("Base", "Base,Min,Max").replace(",,1\n", ",,1,1,4\n")
    at_base, means = (
        [node.loss for node in site_graph(Study(site_of(each), iterations=500)).nodes]
        for each in (THREE, THREE | {"Parameters": skewed})
    )
    assert means == approx(2 * np.array(at_base), rel=0.003)


def test_the_picture_has_the_users_shape_and_the_right_marks():
    series = chart_of(THREE).series
    circles = [
        (complex(x, y), each.size, each.name.en)
        for each in series
        if each.look == "points" and not each.point_labels
        for x, y in zip(each.x, each.y, strict=True)
        if y > -1
    ]
    hall, store, office = sorted(circles, key=lambda circle: -circle[1])
    assert (office[0] - store[0]) / (store[0] - hall[0]) == approx(0.5j, abs=0.01)
    assert hall[1] == 2 * store[1]
    assert [hall[2], store[2], office[2]] == ["20 or more", "20 or more", "1 to 5"]
    weak = next(each for each in series if each.name.en == "under 50 %")
    assert hall[0].real < weak.x[0] < weak.x[1] < store[0].real
    labels = {label for each in series for label in each.point_labels}
    assert {"Hall", "Store", "Office", "40 %", "90 %"} <= labels


def test_a_grid_is_drawn_as_one():
    edges = [(n, n + 10) for n in range(50)] + [(n, n + 1) for n in range(60) if n % 10 < 9]
    points = positions(60, edges, [(0, 59)], {}, FRAME, 44).reshape(6, 10)
    for steps in (np.diff(points, axis=0), np.diff(points, axis=1)):
        assert np.abs(np.angle(steps / steps.mean())).max() < 0.3 and np.abs(steps).min() > 44


@pytest.mark.parametrize("seed", range(8))
def test_any_graph_fits_the_frame_with_room_between_its_nodes(seed):
    random = np.random.default_rng(seed)
    count = int(random.integers(2, 61))
    shapes = [[], [(0, n) for n in range(1, count)], [(n - 1, n) for n in range(1, count)]]
    shapes.append([pair for pair in combinations(range(count), 2) if random.random() < 2 / count])
    given = {0: 5j, 1: 5j} if seed > 5 else {}
    points = positions(count, shapes[seed % 4], [], given, FRAME, 40)
    assert min(abs(a - b) for a, b in combinations(points, 2)) > 35
    assert min(points.real.min(), points.imag.min()) > -1
    assert points.real.max() < FRAME.real + 1 and points.imag.max() < FRAME.imag + 1


def test_one_compartment_has_no_map_and_a_site_with_no_loss_has_one():
    assert site_map(Study(site_of(SIMPLE))) is None
    free = "Outcome,Type,Base\nsmall,property,0\nmedium,property,0\ndestroyed,property,0"
    assert chart_of(THREE | {"Costs": free}).height < 800


def test_a_position_that_cannot_be_used_is_told():
    areas = "Area,Part of,Map X,Map Y\nHall,,0,\nPress,Hall,1,1\nStore,,east,0\nOffice,,80,40"
    cells = [each.split(":")[0] for each in problems_of(THREE | {"Areas": areas})]
    assert {"Areas!C2", "Areas!C3", "Areas!C4"} <= set(cells)
    assert not [
        each for each in problems_of(THREE | {"Areas": areas, "Site": None}) if "Areas!" in each
    ]


@pytest.mark.slow
def test_sixty_compartments_in_a_tree_get_room_and_no_crossing():
    random = np.random.default_rng(1)
    edges = [(int(random.integers(max(0, n - 6), n)), n) for n in range(1, 60)]
    points = untangled(positions(60, edges, [], {}, FRAME, 44), edges, FRAME)

    def side(edge, node):
        return np.sign(((points[node] - points[edge[0]]) / np.diff(points[list(edge)])[0]).imag)

    apart = [(a, b) for a, b in combinations(edges, 2) if not {*a} & {*b}]
    assert not [
        (a, b)
        for a, b in apart
        if side(a, b[0]) != side(a, b[1]) and side(b, a[0]) != side(b, a[1])
    ]
    assert min(abs(a - b) for a, b in combinations(points, 2)) > 50
