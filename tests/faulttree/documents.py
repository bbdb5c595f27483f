"""A small Open-PSA file whose parts can be replaced, and elements to put in it."""


def document(formula="<or>A B</or>", a='<float value="0.1"/>', more=""):
    """`A` and `B` in the formula refer to the events. The parts are on lines 2, 4 and 6."""
    for name in "ab":
        formula = formula.replace(name.upper(), f'<basic-event name="{name}"/>')
    return f"""<opsa-mef><define-fault-tree name="tree">
        <define-gate name="top">{formula}</define-gate>
        </define-fault-tree><model-data>
        <define-basic-event name="a">{a}</define-basic-event>
        <define-basic-event name="b"><float value="0.2"/></define-basic-event>
        {more}</model-data></opsa-mef>""".encode()


def with_section(section, **parts):
    """The document with one more top-level element, on line 6."""
    return document(**parts).replace(b"</opsa-mef>", f"{section}</opsa-mef>".encode())


def expression(value):
    return value if isinstance(value, str) else f'<float value="{value!r}"/>'


def call(tag, *arguments):
    """An element around its arguments, which are numbers or XML."""
    return f"<{tag}>{''.join(map(expression, arguments))}</{tag}>"


def define(kind, name, content="", role=None):
    attributes = f'name="{name}"' + (f' role="{role}"' if role else "")
    return f"<define-{kind} {attributes}>{expression(content)}</define-{kind}>"


def group(members, total=0.1, beta=0.2, name="G"):
    """A beta-factor common-cause group."""
    listed = call("members", *(f'<basic-event name="{each}"/>' for each in members))
    factor = f'<factor level="{len(members)}">{expression(beta)}</factor>'
    content = listed + call("distribution", total) + factor
    return f'<define-CCF-group name="{name}" model="beta-factor">{content}</define-CCF-group>'
