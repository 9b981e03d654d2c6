"""Lists what scripts and saved files can depend on, as the running GIMP has it."""

from automation.scripting import Gegl, Gimp


def _entry(spec):
    default = spec.get_default_value()
    plain = spec.value_type.name in ("gdouble", "gint", "gboolean", "gchararray")
    return f"{spec.name}: {spec.value_type.name}" + (f" = {default!r}" if plain else "")


def describe_interface():
    """Maps each procedure, operation and enum to a list that may only be appended to."""
    pdb, lists = Gimp.get_pdb(), {}
    for name in pdb.query_procedures("^plug-in-(truegauss-|gauss)", *[".*"] * 7):
        procedure = pdb.lookup_procedure(name)
        lists[name] = [_entry(spec) for spec in procedure.get_arguments()]
        if procedure.get_return_values():
            lists[f"{name} returns"] = [_entry(spec) for spec in procedure.get_return_values()]

    for name in Gegl.list_operations():
        if name.startswith("truegauss:"):
            specs = Gegl.Operation.list_properties(name)
            lists[name] = [_entry(spec) for spec in specs]
            lists[f"{name} op-version"] = [Gegl.Operation.get_op_version(name)]
            for spec in specs:
                if spec.value_type.fundamental.name == "GEnum":
                    members = type(spec.get_default_value()).__enum_values__
                    lists[f"{name} {spec.name}"] = [
                        f"{number} {members[number].value_nick}" for number in sorted(members)
                    ]
    return dict(sorted(lists.items()))
