"""The works that a methods paragraph can cite."""

from __future__ import annotations

from typing import NamedTuple


class Reference(NamedTuple):
    in_text: str
    in_full: str


REFERENCES = {
    "rothc": Reference(
        "Coleman and Jenkinson, 1996",
        "Coleman, K., Jenkinson, D.S., 1996. RothC-26.3 – a model for the turnover of carbon in soil. In: "
        "Powlson, D.S., Smith, P., Smith, J.U. (Eds.), Evaluation of Soil Organic Matter Models. Springer, "
        "Berlin, pp. 237–246.",
    ),
    "continuous": Reference(
        "Parshotam, 1996",
        "Parshotam, A., 1996. The Rothamsted soil-carbon turnover model – discrete to continuous form. "
        "Ecological Modelling 86. "
        "doi:10.1016/0304-3800(95)00065-8.",
    ),
    "ctool": Reference(
        "Taghizadeh-Toosi et al., 2014",
        "Taghizadeh-Toosi, A., Christensen, B.T., Hutchings, N.J., Vejlin, J., Kätterer, T., Glendining, "
        "M., Olesen, J.E., 2014. C-TOOL: a simple model for simulating whole-profile carbon storage in "
        "temperate agricultural soils. Ecological Modelling 292. "
        "doi:10.1016/j.ecolmodel.2014.08.016.",
    ),
    "century": Reference(
        "Parton et al., 1993",
        "Parton, W.J., et al., 1993. Observations and modeling of biomass and soil organic matter dynamics "
        "for the grassland biome worldwide. Global Biogeochemical Cycles 7, 785–809.",
    ),
    "ipcc": Reference(
        "IPCC, 2006",
        "IPCC, 2006. 2006 IPCC Guidelines for National Greenhouse Gas Inventories, volume 4, chapter 11. "
        "IGES, Hayama.",
    ),
    "falloon": Reference(
        "Falloon et al., 1998",
        "Falloon, P., Smith, P., Coleman, K., Marshall, S., 1998. Estimating the size of the inert organic "
        "matter pool from total soil organic carbon content for use in the Rothamsted carbon model. Soil "
        "Biology and Biochemistry 30, 1207–1211.",
    ),
    "pedotransfer": Reference(
        "Weihermüller et al., 2013",
        "Weihermüller, L., Graf, A., Herbst, M., Vereecken, H., 2013. Simple pedotransfer functions to "
        "initialize reactive carbon pools of the RothC model. European Journal of Soil Science 64, 567–575.",
    ),
    "dryland": Reference(
        "Farina et al., 2013",
        "Farina, R., Coleman, K., Whitmore, A.P., 2013. Modification of the RothC model for simulations of "
        "soil organic C dynamics in dryland regions. Geoderma 200–201, 18–30.",
    ),
    "paddy": Reference(
        "Shirato and Yokozawa, 2005",
        "Shirato, Y., Yokozawa, M., 2005. Applying the Rothamsted Carbon Model for long-term experiments "
        "on Japanese paddy soils and modifying it by simple tuning of the decomposition rate. Soil Science "
        "and Plant Nutrition 51, 405–415.",
    ),
    "bolinder": Reference(
        "Bolinder et al., 2007",
        "Bolinder, M.A., Janzen, H.H., Gregorich, E.G., Angers, D.A., VandenBygaart, A.J., 2007. An "
        "approach for estimating net primary productivity and annual carbon inputs to soil for common "
        "agricultural crops in Canada. Agriculture, Ecosystems and Environment 118, 29–42.",
    ),
    "thornthwaite": Reference(
        "Thornthwaite, 1948",
        "Thornthwaite, C.W., 1948. An approach toward a rational classification of climate. Geographical "
        "Review 38, 55–94.",
    ),
    "hargreaves": Reference(
        "Hargreaves and Samani, 1985",
        "Hargreaves, G.H., Samani, Z.A., 1985. Reference crop evapotranspiration from temperature. Applied "
        "Engineering in Agriculture 1, 96–99.",
    ),
    "graven": Reference(
        "Graven et al., 2017",
        "Graven, H., et al., 2017. Compiled records of carbon isotopes in atmospheric CO2 for historical "
        "simulations in CMIP6. Geoscientific Model Development 10, 4405–4417.",
    ),
    "density": Reference(
        "Manrique and Jones, 1991",
        "Manrique, L.A., Jones, C.A., 1991. Bulk density of soils in relation to soil physical and "
        "chemical properties. Soil Science Society of America Journal 55, 476–481.",
    ),
    "statistics": Reference(
        "Smith et al., 1997",
        "Smith, P., et al., 1997. A comparison of the performance of nine soil organic matter models using "
        "datasets from seven long-term experiments. Geoderma 81, 153–225.",
    ),
    "fao": Reference(
        "FAO, 2020",
        "FAO, 2020. Technical Specifications and Country Guidelines for Global Soil Organic Carbon "
        "Sequestration Potential Map (GSOCseq). FAO, Rome.",
    ),
}
