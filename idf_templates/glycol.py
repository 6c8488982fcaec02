"""The antifreeze in the collector loop."""

from idf_templates.model import Model
from native_model.fluids import Fluid

_TABLE_C = (-100, 300)
# They only set the film coefficient inside the pipes, which is small beside the insulation's resistance.
_CONDUCTIVITY_W_M_K = 0.41
_VISCOSITY_PA_S = 0.0022


def add_glycol(model: Model, fluid: Fluid) -> str:
    name, table, temperatures = "Loop Glycol", "Propylene Glycol At 40 C", "Glycol Temperatures"
    model.section(
        "Loop fluid",
        f"{100 * fluid.glycol_fraction:g} % propylene glycol with its properties at 40 C. EnergyPlus takes a specific "
        "heat at each component's inlet, so the built-in glycol, in which it varies, would not conserve energy.",
    )
    model.add("FluidProperties:Name", Fluid_Name=table, Fluid_Type="Glycol")
    model.add("FluidProperties:Temperatures", Name=temperatures, then=_TABLE_C)
    properties = {
        "SpecificHeat": fluid.heat_j_kg_k,
        "Density": fluid.density_kg_m3,
        "Conductivity": _CONDUCTIVITY_W_M_K,
        "Viscosity": _VISCOSITY_PA_S,
    }
    for kind, value in properties.items():
        model.add(
            "FluidProperties:Concentration",
            Fluid_Name=table,
            Fluid_Property_Type=kind,
            Temperature_Values_Name=temperatures,
            Concentration=fluid.glycol_fraction,
            then=[value] * len(_TABLE_C),
        )
    model.add(
        "FluidProperties:GlycolConcentration",
        Name=name,
        Glycol_Type="UserDefinedGlycolType",
        User_Defined_Glycol_Name=table,
        Glycol_Concentration=fluid.glycol_fraction,
    )
    return name
