"""The bundled studies. Each is made up, or is real and cited, so each may be published at once."""

from collections.abc import Sequence

from rdcore._examples.example import Example
from rdcore._study import Entry
from rdcore._study.fields import OutcomeFields

_Rows = Sequence[tuple[str, *tuple[int, ...]]]


def _arms(*counts: int, group: str = "", outcome: str = "", before: bool = False) -> list[Entry]:
    """Events and total for each arm in turn."""
    pairs = zip(counts[::2], counts[1::2], strict=True)
    return [Entry(arm, *pair, group=group, outcome=outcome, before=before) for arm, pair in enumerate(pairs)]


def _groups(rows: _Rows) -> list[Entry]:
    return [entry for name, *counts in rows for entry in _arms(*counts, group=name)]


_COUNTIES: _Rows = (
    ("Ashford", 148, 910, 203, 895),
    ("Bellmont", 71, 455, 104, 470),
    ("Carrow", 44, 260, 57, 245),
    ("Deerfield", 96, 705, 139, 690),
    ("Elmhaven", 37, 175, 35, 180),
    ("Foxridge", 58, 380, 88, 395),
    ("Glenrock", 81, 540, 112, 525),
    ("Harlow", 26, 150, 38, 160),
)
_BCG: _Rows = (
    ("Aronson 1948", 4, 123, 11, 139),
    ("Ferguson & Simes 1949", 6, 306, 29, 303),
    ("Rosenthal et al 1960", 3, 231, 11, 220),
    ("Hart & Sutherland 1977", 62, 13598, 248, 12867),
    ("Vandiviere et al 1973", 8, 2545, 10, 629),
    ("TPT Madras 1980", 505, 88391, 499, 88391),
    ("Coetzee & Berjak 1968", 29, 7499, 45, 7277),
)
_SCHOOLS: _Rows = (
    ("Aspen", 14, 120, 0, 0),
    ("Brookside", 9, 96, 0, 0),
    ("Canyon", 21, 142, 0, 0),
    ("Dover", 11, 88, 0, 0),
    ("Eastgate", 17, 105, 0, 0),
    ("Fairview", 12, 131, 0, 0),
    ("Grove", 0, 0, 24, 118),
    ("Hillcrest", 0, 0, 15, 102),
    ("Ivy", 0, 0, 31, 127),
    ("Jasper", 0, 0, 14, 91),
    ("Kingsley", 0, 0, 29, 135),
    ("Lakeside", 0, 0, 19, 110),
)

EXAMPLES = {
    "counties": Example(
        label="Home visits in 8 counties",
        about="Made up. Groups, populations and costs.",
        title="Home visits after a hospital stay|Visitas a domicilio tras una hospitalización",
        entries=_groups(_COUNTIES),
        populations=(15_800, 7_400, 3_900, 11_600, 2_500, 6_200, 9_100, 2_300),
        arms=("home visits|visitas a domicilio", "usual care|atención habitual"),
        outcomes=[
            OutcomeFields(
                name="readmissions|reingresos",
                happened="were readmitted|reingresaron",
                period="30 days|30 días",
                cost_per_case=14_000,
            )
        ],
        people="patients|pacientes",
        group_noun="county|condado",
        cost_per_person=680,
        uptake=0.4,
        years=1,
    ),
    "reduction": Example(
        label="A program that lowers a risk",
        about="Made up. 15 of 150 against 100 of 250.",
        entries=_arms(15, 150, 100, 250),
        population=250_000,
    ),
    "increase": Example(
        label="A higher risk, but not a clear one",
        about="Made up. 75 of 150 against 100 of 250.",
        entries=_arms(75, 150, 100, 250),
    ),
    "streptomycin": Example(
        label="Streptomycin for tuberculosis",
        about="A real trial, with a wanted outcome.",
        title="Streptomycin for pulmonary tuberculosis|Estreptomicina para la tuberculosis pulmonar",
        source="Medical Research Council (1948), BMJ. Counts from the medicaldata collection (Higgins)"
        "|Medical Research Council (1948), BMJ. Recuentos de la colección medicaldata (Higgins)",
        entries=_arms(38, 55, 17, 52),
        arms=("streptomycin|estreptomicina", "the control treatment|el tratamiento de control"),
        outcomes=[
            OutcomeFields(
                name="improvements|mejorías",
                happened="improved|mejoraron",
                period="6 months|6 meses",
                wanted=True,
            )
        ],
        people="patients|pacientes",
    ),
    "bcg": Example(
        label="BCG vaccine in 7 trials",
        about="Real trials that disagree with each other.",
        title="BCG vaccine against tuberculosis|La vacuna BCG contra la tuberculosis",
        source="The seven randomized trials among the 13 in Colditz and others (1994), JAMA 271. "
        "Counts from the metadat collection"
        "|Los siete ensayos aleatorizados de los 13 de Colditz y otros (1994), JAMA 271. "
        "Recuentos de la colección metadat",
        entries=_groups(_BCG),
        arms=("the BCG vaccine|la vacuna BCG", ""),
        outcomes=[OutcomeFields(name="cases of tuberculosis|casos de tuberculosis")],
        group_noun="trial|ensayo",
    ),
    "mold": Example(
        label="A harmful exposure: mold",
        about="Made up. A risk factor, not a program.",
        title="Mold at home and asthma|El moho en la vivienda y el asma",
        entries=_arms(150, 1_000, 100, 1_000),
        design="observational",
        exposure=True,
        arms=("mold|moho", ""),
        outcomes=[OutcomeFields(name="cases of asthma|casos de asma")],
        people="children|menores",
        population=20_000,
    ),
    "known-risks": Example(
        label="A drug that “halves” colon cancer",
        about="Made up. Two known risks: why “50% lower” misleads.",
        title="A made-up drug against colon cancer|Un fármaco ficticio contra el cáncer de colon",
        entries=_arms(1, 10_000, 1, 5_000),
        kind="known_risks",
        arms=("the drug|el fármaco", ""),
        population=1_000_000,
    ),
    "several": Example(
        label="Two programs, three outcomes",
        about="Made up. Benefits beside harms.",
        title="Job coaching, with and without a stipend|Orientación laboral, con y sin estipendio",
        entries=[
            *_arms(262, 500, 231, 500, 205, 500, outcome="Employed"),
            *_arms(61, 500, 72, 500, 80, 500, outcome="Evicted"),
            *_arms(74, 500, 49, 500, 43, 500, outcome="Lost benefits"),
        ],
        arms=(
            "coaching with a stipend|orientación con estipendio",
            "coaching alone|orientación sola",
            "usual services|servicios habituales",
        ),
        outcomes=[
            OutcomeFields(name="job placements|colocaciones", wanted=True),
            OutcomeFields(name="evictions|desalojos"),
            OutcomeFields(name="losses of benefits|pérdidas de prestaciones"),
        ],
        people="adults|personas",
    ),
    "before-after": Example(
        label="Before and after, with a comparison",
        about="Made up. The difference in changes.",
        title="Text reminders for court dates|Recordatorios de citas judiciales",
        entries=[*_arms(150, 1_000, 260, 1_000), *_arms(300, 1_000, 290, 1_000, before=True)],
        kind="before_after",
        design="observational",
        arms=("text reminders|recordatorios", "no reminders|aviso habitual"),
        outcomes=[OutcomeFields(name="missed hearings|inasistencias")],
    ),
    "clusters": Example(
        label="Whole schools were assigned",
        about="Made up. Twelve schools, six with the program.",
        title="Attendance coaching in twelve schools|Apoyo a la asistencia en doce escuelas",
        entries=_groups(_SCHOOLS),
        kind="clusters",
        arms=("coaching|apoyo escolar", ""),
        outcomes=[OutcomeFields(name="dropouts|abandonos")],
        people="students|estudiantes",
        group_noun="school|escuela",
    ),
    "rates": Example(
        label="Falls over person-years",
        about="Made up. A rate, not a risk.",
        title="Balance classes for older adults|Clases de equilibrio para personas mayores",
        entries=_arms(212, 640, 305, 655),
        kind="rate",
        arms=("balance classes|clases de equilibrio", ""),
        outcomes=[OutcomeFields(name="falls|caídas")],
        population=5_000,
    ),
}
