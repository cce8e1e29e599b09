"""The words that suggestions know, in English and Spanish: lower case, without accents or punctuation.

A word that is missing here costs the user a question.
"""

from collections.abc import Set

from rdcore._recipe.labels import Words


def _phrases(text: str) -> frozenset[str]:
    return frozenset(" ".join(phrase.split()) for phrase in text.split(","))


# Arms
PROGRAM = _phrases("""program, programme, treatment, treated, treat, trt, tx, intervention, experimental,
    exposed, vaccinated, pilot, programa, tratamiento, tratados, intervencion, expuestos, vacunados,
    traitement""")
COMPARISON = _phrases("""comparison, comparator, comp, control, controls, ctrl, ctl, untreated, reference,
    placebo, sham, usual care, usual services, standard care, standard of care, business as usual,
    treatment as usual, tau, bau, waitlist, wait list, waiting list, waitlisted, unexposed, unvaccinated,
    nonparticipant, nonparticipants, non participant, non participants, holdout, comparacion, controles,
    testigo, lista de espera, temoin, kontrolle, kontrollgruppe""")
CUSTOMARY = _phrases("standard, usual, traditional, conventional, regular, routine, habitual, tradicional")
ARMS = _phrases("""arm, group, grp, condition, assignment, assigned, allocation, randomized, rx, exposure,
    track, grupo, brazo, rama, condicion, gruppe, groupe""")
TAKING_PART = PROGRAM - {"vaccinated", "vacunados"} | _phrases("participant, participated, participante")
STANDING = _phrases("status, enrolled, participation, disposition, estado, estatus")
NEGATIONS = _phrases("no, not, non, never, without, didn t, sin, nunca")

# Figures
FILLER = _phrases("""of, the, in, at, with, who, were, was, did, had, sum, count, number, num, no, nr, #, all,
    group, de, del, la, el, los, las, en, con, que, numero, suma, cantidad, anzahl, nombre""")
TOTALS = _phrases("""total, totals, grand total, n, denominator, denom, size, sample, at risk, headcount,
    enrolled, enrollment, served, randomized, assigned, followed up, followed, analyzed, totales, inscritos,
    atendidos, atendidas, number in group, matriculados, gesamt, effectif""")
PEOPLE = _phrases("""participants, people, persons, individuals, patients, students, pupils, clients,
    subjects, children, infants, youth, adults, women, men, mothers, families, households, members, residents,
    tenants, employees, workers, trainees, enrollees, respondents, applicants, veterans, inmates, offenders,
    probationers, parolees, defendants, caseload, participantes, personas, pacientes, estudiantes, alumnos,
    teens, adolescents, seniors, claimants, beneficiaries, ninos, familias, hogares, teilnehmer, patienten""")
# Everybody in one study, and the outcome in another.
OFTEN_TOTALS = _phrases("""released, releases, discharged, discharges, supervised, screened, tested, surveyed,
    invited, referred, admissions, intakes, births, cohort, loans, exits, exiters, cases, egresados""")
EVENTS = _phrases("event, events, cases, outcome, deaths, numerator, eventos, casos, muertes")
FREQUENCIES = _phrases(
    "count, freq, frequency, n, number, weight, wt, frecuencia, recuento, cantidad, anzahl"
)
PERCENTS = _phrases("%, percent, percents, percentage, percentages, pct, porcentaje, por ciento")
SHARES = _phrases("rate, proportion, share, risk, chance, probability, tasa, proporcion, riesgo")
PER = _phrases("per, por")
POPULATIONS = _phrases("population, pop, eligible, poblacion, elegibles")
NOT_COUNTS = _phrases("""age, mean, average, avg, median, sd, se, ci, score, cost, costs, budget, spending,
    funding, income, earnings, ratio, rr, ir, irr, difference, p value, edad, media, promedio, costo""")
THOUSANDS = _phrases("thousands, thousand, 000 s, 1000 s, x 1 000, x 1000, miles")
MILLIONS = _phrases("millions, million, millones")
TIME_UNITS = {
    "years": _phrases("years, yrs, py, pys, pyrs, pyears, anos"),
    "months": _phrases("months, meses"),
    "weeks": _phrases("weeks, semanas"),
    "days": _phrases("days, dias"),
}
FOLLOW_UP = _phrases("""person, patient, client, child, resident, bed, follow up, followup, at risk, exposure,
    observed, py, pys, pyrs, pyears, persona, seguimiento""")

# Rows
MARGINS = _phrases("""total, totals, subtotal, subtotals, all, overall, sum, statewide, countywide, citywide,
    districtwide, nationwide, systemwide, agencywide, wide, unduplicated, combined, both, national, totales,
    todos, todas, nacional, gesamt, insgesamt, summe, ensemble, totale, totaal""")
STATISTICS = _phrases("""median, mean, average, avg, target, goal, benchmark, std dev, standard deviation,
    difference, change, variance, projected, forecast, of which, of whom, including, mediana, promedio,
    meta""")
PLACES = _phrases("""site, county, district, region, state, city, town, village, zone, area, ward, borough,
    parish, province, country, municipality, neighborhood, community, location, school, campus, college,
    classroom, support group, clinic, hospital, practice, center, centre, facility, office, agency, branch,
    department, dept, unit, precinct, tract, zip, fips, prison, jail, court, circuit, shelter, provider,
    trial, study, sheet, sitio, sede, condado, distrito, ciudad, municipio, comuna, provincia, zona, barrio,
    escuela, colegio, clinica, centro, oficina, departamento, standort, kreis, commune""")
# Nobody is in two of these at once.
ONE_EACH = _phrases("sex, gender, language, cohort, grade, sexo, genero, idioma, cohorte, grado")
SEXES = _phrases("""female, females, women, girls, male, males, men, boys, nonbinary, non binary, f, m,
    mujeres, hombres, mujer, hombre""")
SCALE = _phrases("low, medium, moderate, high, very, minimum, maximum, risk, bajo, medio, alto")
LEFT_OVER = _phrases("other, unknown, missing, not recorded, otro, desconocido")
COMPASS = _phrases("""north, south, east, west, central, northern, southern, eastern, western, norte, sur,
    este, oeste, centro""")
PERIODS = _phrases("""year, yr, fy, quarter, qtr, q, month, week, period, date, wave, semester, term, jan,
    feb, mar, apr, may, jun, jul, aug, sep, oct, nov, dec, january, february, march, april, june, july,
    august, september, october, november, december, ano, trimestre, mes, periodo, fecha""")
CUMULATIVE = _phrases("cumulative, cum, ytd, fytd, to date, running total, acumulado, acumulados")
MEASURES = _phrases("outcome, outcomes, measure, indicator, endpoint, metric, indicador, medida")
BEFORE = _phrases("before, pre, baseline, pretest, antes, basal")
AFTER = _phrases("after, post, follow up, followup, endline, posttest, despues, seguimiento")

# People
PERSON = _phrases("""client, patient, participant, person, personal, individual, student, pupil, subject,
    child, youth, member, resident, tenant, employee, enrollee, respondent, applicant, inmate, offender,
    defendant, pt, cliente, paciente, participante, persona, alumno, estudiante""")
PERSON_IDS = _phrases(
    "mrn, ssn, pid, ptid, subjid, usubjid, clientid, patientid, medical record, sid, dni, curp"
)
IDS = _phrases(
    "id, identifier, uid, uuid, number, no, num, nbr, nr, #, code, key, ref, numero, folio, expediente"
)
NAMES = _phrases("name, surname, lastname, firstname, first, last, fname, lname, nombre, apellido, apellidos")
BIRTHS = _phrases("dob, birth, birthdate, born, nacimiento")
SHARED = _phrases(
    "officer, worker, caseworker, manager, teacher, staff, judge, household, family, visit, encounter, event"
)
PRIVATE = _phrases("phone, email, address, street, note, notes, comment, comments, remarks, telefono, notas")
EARLIER = BEFORE | _phrases("""earlier, prior, priors, previous, previously, past, history, hx, at intake,
    at entry, at enrollment, at admission, at referral, anterior, previo, previos, previas, antecedentes""")
USUAL_TRAITS = _phrases("age, sex, gender, risk, severity, edad, sexo, genero, riesgo")
TRAITS = (USUAL_TRAITS | BIRTHS) | _phrases("""female, male, race, black, white, hispanic, ethnicity, married,
    marital, veteran, smoker, urban, rural, consent, eligible, education, disability, disabled, language,
    household, children, has, income, score, insurance, medicaid, offense, charge, diagnosis, need, grade,
    iep, ell, frl, raza, escolaridad""")
STARTS = _phrases("""start, started, enrollment, enrolled, enroll, entry, intake, referral, referred, release,
    released, index, randomized, assigned, begin, opened, joined, discharge, discharged, admission, inicio,
    ingreso, inscripcion, alta""")
BEGINNINGS = STARTS | _phrases("began, begun, adopted, adoption, launch, launched, since, rollout, live")
ORDINALS = _phrases("first, second, third, fourth, fifth, st, nd, rd, th")
AGAIN = _phrases("re, again, new, next, second, repeat, subsequent, return, returned, nuevo")
DURING = AFTER | _phrases("""completed, completion, attended, attendance, sessions, dosage, dropout, withdrew,
    exit, exited, final, end, current, last, closed, terminated, graduated, result, outcome, days to,
    length of stay, hours, received, salida, sesiones""")
DATED = _phrases("date, dt, dob, fecha")
OUTCOMES = MEASURES | AGAIN | _phrases("event, result, status, within, at exit, fell, died, dead, resultado")
OUTCOME_STEMS = tuple(
    _phrases("""rearrest, arrest, reconvict, convict, reincarc, recid, reoffen, revo, readm, rehosp,
        hospitaliz, evict, homeless, housed, employ, graduat, drop, suspen, relaps, overdos, death, infect,
        improv, pass, fail, surviv, reunif, reentr, retain, absent, visits, reingres, fallec, empleo""")
)
NON_ANSWERS = _phrases("""unknown, unk, missing, refused, declined, pending, tbd, dk, ltfu, not known,
    not sure, unsure, not collected, not asked, not assessed, not reported, not available, not applicable,
    no data, no answer, no response, no information, no exit interview, unable to, could not, unreachable,
    don t know, doesn t know, does not know, prefer not, prefers not, lost to, undetermined, suppressed,
    withheld, redacted, masked, confidential, not shown, desconocido, sin dato, sin datos, no sabe,
    no contesta, pendiente, suprimido""")
# These may mean that the outcome did not happen, or that nobody could see whether it did.
OUT_OF_SIGHT = _phrases("moved, transferred, transfer, lost, deceased, still, ongoing, not yet, trasladado")
NOTHING = _phrases(
    "none, never, nothing, no new, no known, no further, no record, not found, ninguno, ninguna"
)


def without(tokens: Words, *vocabularies: Set[str]) -> Words:
    """The words that remain once every known phrase is taken out."""
    rest, start = [], 0
    while start < len(tokens):
        for end in range(min(start + 3, len(tokens)), start, -1):
            phrase = " ".join(tokens[start:end])
            if any(phrase in each for each in vocabularies):
                break
        else:
            rest.append(tokens[start])
        start = end
    return tuple(rest)


def has(tokens: Words, *vocabularies: Set[str]) -> bool:
    phrases = {" ".join(tokens[start : start + size]) for start in range(len(tokens)) for size in (1, 2, 3)}
    return any(phrases & each for each in vocabularies)


def only(tokens: Words, vocabulary: Set[str], *filler: Set[str]) -> bool:
    """Whether the words are a known phrase and nothing else that matters."""
    return has(tokens, vocabulary) and not without(tokens, vocabulary, *filler)
