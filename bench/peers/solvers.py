"""What researchers use now, timed over whole trials: draw, solve, score."""

import json
import sys
import time
import warnings

import numpy as np
import scipy.sparse
from scipy.optimize import linprog
from sklearn.linear_model import lars_path, orthogonal_mp
from threadpoolctl import threadpool_info

warnings.simplefilter("ignore")


def ones_at(rows, m):
    """The matrix whose column j has ones at rows[j]."""
    n, d = rows.shape
    starts = np.arange(0, n * d + 1, d)
    return scipy.sparse.csc_matrix((np.ones(n * d), rows.ravel(), starts), shape=(m, n))


def draw_expander(rng, m, n, d=8):
    rows = rng.integers(m, size=(n, d))
    while True:
        rows.sort(axis=1)
        repeats = (rows[:, 1:] == rows[:, :-1]).any(axis=1)
        if not repeats.any():
            return ones_at(rows, m)
        rows[repeats] = rng.integers(m, size=(repeats.sum(), d))


def draw(rng, matrix, m, n, k, d=8):
    if matrix == "expander":
        A = draw_expander(rng, m, n, d)
    else:
        # Column-major, which scikit-learn would otherwise copy to.
        A = rng.standard_normal((n, m)).T
        A /= np.sqrt(m)
    x = np.zeros(n)
    x[rng.choice(n, k, replace=False)] = rng.choice([-1.0, 1.0], k)
    return A, x


def read_instance(path, m, n):
    """One of Phasegrid's instances, with a 0/1 matrix. Its y shows that it was read rightly."""
    with open(path, encoding="utf-8") as file:
        stored = json.load(file)
    A = ones_at(np.sort(np.reshape(stored["rows"], (n, -1)), axis=1), m)
    x = np.zeros(n)
    x[stored["support"]] = stored["values"]
    np.testing.assert_array_equal(A @ x, stored["y"])
    return A, x


def lars(A, y, k):
    return lars_path(A, y, method="lasso", max_iter=10 * len(y), return_path=False)[2]


def highs(A, y, k):
    n = A.shape[1]
    both = scipy.sparse.hstack([A, -A], format="csc")
    x = linprog(np.ones(2 * n), A_eq=both, b_eq=y, method="highs", options={"presolve": False}).x
    return x[:n] - x[n:]


def omp(A, y, k):
    norms = np.sqrt(np.einsum("ij,ij->j", A, A))
    A /= norms
    return orthogonal_mp(A, y, n_nonzero_coefs=k, copy_X=False) / norms


def niht(A, y, k):
    """Stops at the same residual as Phasegrid's."""
    x = np.zeros(A.shape[1])
    r, goal, support = y, 1e-9 * np.linalg.norm(y), None
    for _ in range(1000):
        g = A.T @ r
        if support is None:
            support = np.argpartition(np.abs(g), -k)[-k:]
            columns = A[:, support]
        image = columns @ g[support]
        moved = x + (g[support] @ g[support]) / (image @ image) * g
        support = np.argpartition(np.abs(moved), -k)[-k:]
        columns = A[:, support]
        x = np.zeros_like(x)
        x[support] = moved[support]
        r = y - columns @ x[support]
        if np.linalg.norm(r) <= goal:
            break
    return x


def main(peer, matrix, m, n, k, trials, seed, files=None):
    solve = {"lars": lars, "highs": highs, "omp": omp, "niht": niht}[peer]
    rng = np.random.default_rng(seed)
    instances = [read_instance(path, m, n) for path in files] if files else [None] * trials

    def trial(given=None):
        # A trial pays for a draw even when it then solves a given instance.
        drawn = draw(rng, matrix, m, n, k)
        A, x = given or drawn
        estimate = solve(A, A @ x, k)
        return bool(np.linalg.norm(estimate - x) <= 1e-4 * np.linalg.norm(x))

    trial()
    started = time.process_time()
    recovered = [trial(instance) for instance in instances]
    ms = 1000 * (time.process_time() - started) / len(instances)
    blas = [f"OpenBLAS {lib['version']} {lib['architecture']}" for lib in threadpool_info() if "architecture" in lib]
    print(json.dumps({"ms": ms, "recovered": recovered, "blas": ", ".join(blas)}))


if __name__ == "__main__":
    main(**json.loads(sys.argv[1]))
