"""`bassir check` on real results. Its calibration and power are tested in C++."""

import json

import numpy as np
import pytest

from harness import contents


def experiment(grid, replicas=4096):
    return f"replicas: {replicas}\ngrid: {{p: 0.01, q: 0.1, {grid}}}\n"


def report(bassir, result, *options, code=0):
    def refuse(word):
        pytest.fail(f"{word} is not JSON")

    return json.loads(bassir("check", result, "--json", *options, code=code).stdout,
                      parse_constant=refuse)


def test_a_violation_that_persists_exits_with_3(bassir):
    result = bassir.run(experiment("network: [comb, lattice-2d], M: [900, 2500, 10000]"))
    found = report(bassir, result, code=3)
    stored = contents(result)
    combs = [cell["cell"] for cell in found["cells"] if cell["network"] == "comb"]
    assert found["counterexamples"] == combs
    assert [entry["trend"] for entry in found["extrapolations"]] == ["persists"]
    for side in ("lower", "upper"):
        assert [cell[side]["verdict"] for cell in found["cells"]] == list(stored[f"verdict_{side}"])
    assert len(found["violations"]) == 3
    for violation in found["violations"]:
        cell = violation["cell"]
        at = cell, list(stored["t"][cell]).index(violation["t"])
        assert violation["size"] == stored["f_lower"][at] - stored["f_mean"][at]
        assert 0 < violation["interval"][0] < violation["size"] < violation["interval"][1]
        assert violation["first_t"] <= violation["t"] <= violation["last_t"]
    assert "persists" in bassir("check", result, code=3).stdout

    strict = report(bassir, result, "--alpha", 1e-12, code=3)
    assert strict["violations"][-1]["first_t"] > found["violations"][-1]["first_t"]


def test_small_rings_are_a_finite_size_effect(bassir):
    result = bassir.run(experiment("network: [ring-one-sided, ring], M: [4, 8, 16, 1000]"))
    assert [entry["trend"] for entry in report(bassir, result)["extrapolations"]] == ["fades"] * 2
    assert "finite-size effect" in bassir("check", result).stdout


def test_a_violation_that_fades_does_not_clear_the_comb(bassir):
    result = bassir.run("replicas: 1024\ngrid: {network: comb, M: [4, 20, 100], p: 0.01, q: 0.1}")
    [found] = report(bassir, result)["extrapolations"]
    low, high = found["limit_interval"]
    assert found["trend"] == "fades" and low < 0.004 < high < 0.1
    closing = bassir("check", result).stdout.splitlines()[-1]
    assert f"up to {high:.3g} is not excluded" in closing and "explains away" not in closing


def test_heterogeneity_is_out_of_scope_and_has_an_exponent(bassir):
    result = bassir.run(experiment("network: ring-one-sided, M: 2000, r: 0.1, eta: [0, 0.25, 0.5]"))
    found = report(bassir, result)
    cell = found["cells"][2]
    assert not cell["in_scope"] and "eta" in cell["out_of_scope"][0]
    assert (cell["lower"]["verdict"], cell["lower_matched"]["verdict"]) == ("violated", "undecided")
    assert found["eta_exponents"][0]["exponent"] == pytest.approx(2, abs=0.25)


def test_one_replica_and_an_odd_name_give_valid_json(bassir):
    name = 'a "ring" \\ η {}'
    result = bassir.run(experiment(f"network: {{type: ring, name: '{name}'}}, M: 100", replicas=1))
    cell = report(bassir, result)["cells"][0]
    assert (cell["network"], cell["t_half_sem"]) == (name, None)
    assert (cell["lower"]["verdict"], cell["lower"]["interval"]) == ("undecided", None)
    assert "needs error bars" in bassir("check", result).stdout


def test_the_proven_bound_needs_somebody_to_influence_each_node(bassir):
    bassir.write("pairs.txt", "".join(f"a{n} b{n}\n" for n in range(50)))
    result = bassir.run(experiment("eta: [0, 0.5], network: [{type: file, path: pairs.txt},"
                                   " {type: file, path: pairs.txt, directed: true}]"))
    found, stored = report(bassir, result), contents(result)
    assert found["beyond_proven"] == []
    assert list(stored["verdict_lower_proven"]) == ["undecided"] * 4
    tested = [cell["lower_proven"]["interval"] is not None for cell in found["cells"]]
    assert tested == [True, True, False, False]
    assert np.isnan(stored["f_lower_proven"][2:]).all()
    t = stored["t"][0]
    pair = 1 - np.exp(-0.01 * t) * (0.1 * np.exp(-0.01 * t) - 0.01 * np.exp(-0.1 * t)) / 0.09
    assert np.allclose(stored["f_lower_proven"][0], pair, rtol=0, atol=1e-8)
    assert bassir("export", result).stdout.split(",")[21] == "verdict_lower_proven"
    assert list(stored["unproven"][1:3]) == ["", "perhaps a node that nobody influences"]


def test_a_shard_is_checked_with_a_warning(bassir):
    result = bassir.run(experiment("network: ring, M: 100", replicas=256), "--shard", "0/2",
                        "-o", "out.h5")
    assert "merge" in bassir("check", result).stderr


@pytest.mark.parametrize("alpha", [0, 1, 5, "nan"])
def test_alpha_must_be_a_chance(bassir, alpha):
    assert "--alpha" in bassir("check", "any.h5", "--alpha", alpha, code=2).stderr
