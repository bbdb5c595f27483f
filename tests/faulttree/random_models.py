"""Random Open-PSA models that use all that the reader takes and SCRAM 0.16 takes too."""

import random

from tests.faulttree.documents import call, define, group

TIME = "<system-mission-time/>"


def random_probability(rng):
    def between(low, high):
        return round(rng.uniform(low, high), 8)

    p, q, rate = between(0.05, 0.2), between(0.2, 0.3), between(1e-6, 1e-4)
    comparison = call(rng.choice(["lt", "gt", "leq", "geq", "eq", "df"]), p, rng.choice([p, q]))
    truth = f'<bool value="{rng.choice(["true", "false"])}"/>'
    function = rng.choice(["abs", "asin", "atan", "sin", "sinh", "sqrt", "tan", "tanh", "cos"])
    times = between(100, 2000), between(0, 10_000), TIME
    return rng.choice(
        [
            p,
            '<parameter name="shared"/>',
            call("exponential", rate, TIME),
            call("exponential", call("lognormal-deviate", rate, 3, 0.95), call("mul", 2, TIME)),
            call("GLM", p, rate, between(1e-5, 1e-3), TIME),
            call("Weibull", between(1e4, 1e5), between(0.5, 2), between(0, 5000), TIME),
            call("periodic-test", rate, *times),
            call("periodic-test", rate, between(1e-4, 1e-2), *times),
            call("uniform-deviate", p, q),
            call("normal-deviate", p, 0.005),
            call("lognormal-deviate", p / 2, between(1.1, 2), between(0.9, 0.99)),
            call("lognormal-deviate", between(-5, -3), between(0.1, 0.6)),
            call("gamma-deviate", between(1, 3), 0.005),
            call("exponential", call("beta-deviate", between(1, 2), between(3, 9)), 0.5),
            call("histogram", 0, call("bin", p, between(1, 3)), call("bin", q, 1)),
            call(rng.choice(["add", "mul", "min", "max", "mean"]), p, q, 0.1),
            call("sub", 1, p, q),
            call("div", call("mod", 17, 5), call("ceil", 2.5), call("floor", 4.5), "<pi/>"),
            call("exp", call("neg", call("cosh", p))),
            call("pow", p, call("acos", q)),
            call("neg", call(rng.choice(["log", "log10"]), 1 - p)),
            # SCRAM wants to see that a probability cannot leave its range.
            call("max", 0, call("min", 1, call(function, p))),
            call("ite", call(rng.choice(["and", "or"]), comparison, truth), p, q),
            call("switch", call("case", comparison, p), call("case", call("not", truth), q), 0.4),
        ]
    )


def random_model(seed, negation=False):
    """Two files: the gates, with nested components and private names, and the data."""
    rng = random.Random(seed)
    public = [f"e{n}" for n in range(5)]
    data = [define("basic-event", name, random_probability(rng)) for name in public]
    data.append(define("parameter", "shared", rng.uniform(0.01, 0.2)))
    state = rng.choice(["", '<constant value="true"/>', '<constant value="false"/>'])
    data.append(define("house-event", "h", state))
    members = [f"m{n}" for n in range(rng.randint(2, 4))]
    common_cause = group(members, random_probability(rng), rng.uniform(0.05, 0.3))
    public += ["h", *members]

    def formula(needed, names, depth=1):
        others = [name for name in names if name not in needed]
        inputs = [f'<event name="{name}"/>' for name in (*needed, *rng.sample(others, 2))]
        if depth and rng.random() < 0.4:
            inputs.append(formula([], names, 0))
        if negation and rng.random() < 0.5:
            inputs[-1] = call("not", inputs[-1])
        logic = rng.choice(["and", "or", "or", "atleast", *["nand", "nor", "xor"] * negation])
        if logic == "atleast" and len(inputs) > 2:
            return f'<atleast min="2">{"".join(inputs)}</atleast>'
        if logic == "xor" and len(inputs) == 2:
            return call(logic, *inputs)
        return call("or" if logic in ("atleast", "xor") else logic, *inputs)

    def component(name, path, depth):
        """Private, with an event and a parameter that hide public ones of the same names."""
        inner = component("In", f"{path}.In", depth - 1) if depth else ""
        needed = [rng.choice(["In.g", f"{path}.In.g"])] if depth else []
        content = inner + define("gate", "g", formula(["e0", *needed], public))
        content += define("basic-event", "e0", random_probability(rng))
        content += define("parameter", "shared", rng.uniform(0.01, 0.2))
        return define("component", name, content, None if name == "In" else "private")

    parts = component("P", "T.P", 1) + component("Q", "T.Q", 0)
    top = define("gate", "top", formula(["P.g", "T.Q.g"], [*public, "P.In.e0"]))
    return (
        call("opsa-mef", define("fault-tree", "T", top + parts), common_cause),
        "<!DOCTYPE opsa-mef>" + call("opsa-mef", call("model-data", *data)),
    )
