"""The quickest NumPy, SciPy or scikit-learn code that we know for each case of the `race` suite."""

import json
import sys
import time

import numpy as np
from numpy.linalg import norm
from scipy.fft import dct, idct
from scipy.linalg import solve as solve_system
from sklearn.linear_model import lars_path

import solvers


class Cosines:
    """Some rows of the DCT, with columns of mean square length 1."""

    def __init__(self, rows, n, is_transposed=False):
        self.rows, self.n, self.is_transposed = rows, n, is_transposed
        self.shape = (len(rows), n)
        self.gain = np.sqrt(n / len(rows))

    @property
    def T(self):
        return Cosines(self.rows, self.n, not self.is_transposed)

    def __matmul__(self, v):
        if not self.is_transposed:
            return dct(v, norm="ortho")[self.rows] * self.gain
        padded = np.zeros(self.n)
        padded[self.rows] = v * self.gain
        return idct(padded, norm="ortho", overwrite_x=True)


def soft(v, level):
    return v - np.clip(v, -level, level)


def mask_of_largest(v, k):
    size = np.abs(v)
    return size >= np.partition(size, -k)[-k]


def lars(A, y, k):
    # Its tolerances are absolute, and would end the path early on a small y.
    return solvers.lars(A, 1e4 * y, k) / 1e4


def lars_to_noise(A, y, k, noise_norm):
    """The lasso's path, to where its residual is about the noise."""
    weight = 0.6 * noise_norm / np.sqrt(len(y))
    return lars_path(A, y, method="lasso", alpha_min=weight / len(y), max_iter=10**5, return_path=False)[2]


def douglas_rachford(A, y, k, noise_norm=0):
    """Projecting on ‖Ax − y‖ ≤ noise_norm is one product each way, since the rows are orthogonal."""
    share = A.shape[0] / A.shape[1]
    start = share * (A.T @ y)
    level, point = np.abs(start).max() / 5, start
    if noise_norm:
        level = min(level, 3 * noise_norm / np.sqrt(len(y)))
    while True:
        misfit = A @ point - y
        if noise_norm:
            misfit *= max(0, 1 - noise_norm / norm(misfit))
        projected = point - share * (A.T @ misfit)
        x = soft(2 * projected - point, level)
        if norm(x - projected) < 1e-6 * norm(x):
            return x
        point = point + x - projected


def chambolle_pock(A, y, k):
    """With the diagonal steps of Pock and Chambolle, for a matrix of zeros and ones."""
    across, primal_step = A.T.tocsr(), 1 / A.getnnz(axis=0)
    dual_step = 1 / A.getnnz(axis=1).clip(1)
    x, dual, misfit = np.zeros(A.shape[1]), np.zeros(len(y)), -y
    while norm(misfit) > 1e-6 * norm(y):
        x = soft(x - primal_step * (across @ dual), primal_step)
        last, misfit = misfit, A @ x - y
        dual += dual_step * (2 * misfit - last)
    return x


def niht(A, y, k, noise_norm=0):
    if isinstance(A, np.ndarray):
        return solvers.niht(A, y, k)
    x, r, kept, last = np.zeros(A.shape[1]), y, None, np.inf
    while norm(r) > 1e-9 * norm(y) and abs(last - norm(r)) > 1e-7 * noise_norm:
        last = norm(r)
        slope = A.T @ r
        along = slope * (mask_of_largest(slope, k) if kept is None else kept)
        x = x + (norm(along) / norm(A @ along)) ** 2 * slope
        kept = mask_of_largest(x, k)
        x *= kept
        r = y - A @ x
    return x


def cosamp(A, y, k):
    """It fits by the normal equations or, where A is not stored, by five conjugate gradients."""
    x, r = np.zeros(A.shape[1]), y
    for _ in range(100):
        slope = A.T @ r
        merged = mask_of_largest(slope, 2 * k) | (x != 0)
        if isinstance(A, np.ndarray):
            B = A[:, merged]
            x[merged] = solve_system(B.T @ B, B.T @ y, assume_a="pos", check_finite=False)
        else:
            slope *= merged
            heading, energy = slope.copy(), slope @ slope
            for _ in range(5):
                image = A @ heading
                length = energy / (image @ image)
                x += length * heading
                slope -= length * merged * (A.T @ image)
                last, energy = energy, slope @ slope
                heading = slope + energy / last * heading
        x *= mask_of_largest(x, k)
        r = y - A @ x
        if norm(r) <= 1e-9 * norm(y):
            break
    return x


def amp(A, y, k):
    x, z = np.zeros(A.shape[1]), y
    for _ in range(1000):
        x = soft(x + A.T @ z, 1.1 * np.sqrt(np.mean(z * z)))
        r = y - A @ x
        if norm(r) <= 1e-9 * norm(y):
            break
        z = r + np.count_nonzero(x) / len(y) * z
    return x


def cholesky(A, y, k, noise_norm=0):
    if A.shape[0] > A.shape[1]:
        return solve_system(A.T @ A, y @ A, assume_a="pos", check_finite=False)
    return solve_system(A @ A.T, y, assume_a="pos", check_finite=False) @ A


def lu(A, y, k):
    return np.linalg.solve(A if isinstance(A, np.ndarray) else A.toarray(), y)


def adjoint(A, y, k):
    """The least-norm solution, since the rows are orthogonal."""
    return A.T @ (A.shape[0] / A.shape[1] * y)


PEERS = {each.__name__: each for each in (lars, lars_to_noise, douglas_rachford, chambolle_pock, niht, cosamp, amp, cholesky, lu, adjoint, solvers.highs, solvers.omp)}


def main(peer, seconds, m, n, k, matrix="gaussian", signal="signs", noise=0, d=8, **_):
    rng, errors, started = np.random.default_rng(1), [], time.process_time()
    while not errors or time.process_time() < started + seconds:
        if matrix == "fourier":
            A, x = Cosines(rng.permutation(n)[:m], n), solvers.draw(rng, "gaussian", 1, n, k)[1]
        else:
            A, x = solvers.draw(rng, matrix, m, n, k, d)
        if signal == "gaussian":
            x[x != 0] = rng.standard_normal(k)
        y, told = A @ x, {}
        if noise:
            told["noise_norm"], direction = noise * norm(y), rng.standard_normal(m)
            y += told["noise_norm"] / norm(direction) * direction
        errors.append(norm(PEERS[peer](A, y, k, **told) - x) / norm(x))
    print(json.dumps({"ms": 1000 * (time.process_time() - started) / len(errors), "error": np.median(errors)}))


main(**json.loads(sys.argv[1]))
