"""Runs one job of native.ts with the native build of Clarabel or HiGHS. JSON in on stdin, JSON out on stdout."""
import json
import sys
import time

MOST_RUNS = 20
# No further run starts once the runs have taken this many milliseconds in all.
ENOUGH_TIME = 1000


def fastest(run):
    """The quickest of several runs that succeed, or else the one that failed."""
    results = [run()]
    while results[-1]["isOptimal"] and len(results) < MOST_RUNS and sum(r["milliseconds"] for r in results) < ENOUGH_TIME:
        results.append(run())
    return min(results, key=lambda result: result["milliseconds"])


def run_clarabel(job):
    import clarabel
    import numpy
    import scipy.sparse

    columns = len(job["cost"])
    shape = (len(job["bounds"]), columns)
    matrix = scipy.sparse.csc_matrix((job["values"], job["rowIndex"], job["columnStart"]), shape=shape, dtype=float)
    data = (scipy.sparse.csc_matrix((columns, columns)), numpy.array(job["cost"], float), matrix, numpy.array(job["bounds"], float))
    sizes = job["cones"]
    cones = [clarabel.ZeroConeT(sizes["zero"]), clarabel.NonnegativeConeT(sizes["nonNegative"])]
    cones += [clarabel.ExponentialConeT() for _ in range(sizes["exponential"])]
    settings = clarabel.DefaultSettings()
    settings.verbose = False
    settings.max_threads = 1
    settings.time_limit = job["seconds"]
    settings.tol_gap_abs = settings.tol_gap_rel = job["tolerance"]
    settings.direct_solve_method = job["factorisation"]

    def run():
        # Clarabel's own clock covers its set-up and its solve, and leaves out the conversion from Python.
        solution = clarabel.DefaultSolver(*data, cones, settings).solve()
        return {"isOptimal": str(solution.status) == "Solved", "milliseconds": 1000 * solution.solve_time, "values": solution.x}

    return fastest(run)


def run_highs(job):
    import highspy

    def bounded(values, missing):
        return [missing if value is None else value for value in values]

    program = highspy.HighsLp()
    program.num_col_ = len(job["columns"]["cost"])
    program.num_row_ = len(job["rows"]["lower"])
    program.col_cost_ = job["columns"]["cost"]
    program.col_lower_ = bounded(job["columns"]["lower"], -highspy.kHighsInf)
    program.col_upper_ = bounded(job["columns"]["upper"], highspy.kHighsInf)
    program.row_lower_ = bounded(job["rows"]["lower"], -highspy.kHighsInf)
    program.row_upper_ = bounded(job["rows"]["upper"], highspy.kHighsInf)
    program.a_matrix_.start_ = job["matrix"]["starts"]
    program.a_matrix_.index_ = job["matrix"]["indices"]
    program.a_matrix_.value_ = job["matrix"]["values"]

    def run():
        model = highspy.Highs()
        for name, value in {**job["options"], "threads": 1}.items():
            model.setOptionValue(name, float(value) if name == "time_limit" else value)
        model.passModel(program)
        result = {"isOptimal": True, "milliseconds": 0, "values": []}
        for settled in job["steps"]:
            for column, value, row in settled:
                model.changeColBounds(column, value, value)
                model.changeRowBounds(row, -highspy.kHighsInf, highspy.kHighsInf)
            began = time.perf_counter()
            model.run()
            result["milliseconds"] += 1000 * (time.perf_counter() - began)
            if model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                return {**result, "isOptimal": False}
            result["values"].append(model.getObjectiveValue())
        return result

    return fastest(run)


json.dump({"clarabel": run_clarabel, "highspy": run_highs}[sys.argv[1]](json.load(sys.stdin)), sys.stdout)
