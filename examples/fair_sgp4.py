"""Scores SGP4 fairly beside Brouwer's theory: `pip install sgp4`, and then `python examples/fair_sgp4.py`.

Three things make it fair. The reference has SGP4's own field, which is that of WGS 72 to J4. There is no drag.
And the start is fitted, as a TLE is.
"""

import math

import numpy as np
from numpy.typing import NDArray
from sgp4.api import SGP4_ERRORS, WGS72, Satrec
from sgp4.earth_gravity import wgs72
from sgp4.ext import rv2coe

import oblate

Array = NDArray[np.float64]
DAY_S = 86400


def from_mean_state(mean: Array, times: Array) -> Array:
    """SGP4's states, for the mean elements that the two-body orbit through `mean` has."""
    _, axis_km, e, inclination, node, periapsis, _, mean_anomaly, *_ = rv2coe(mean[:3], mean[3:], wgs72.mu)
    radians_a_minute = 60 * math.sqrt(wgs72.mu / axis_km**3)
    satellite = Satrec()
    # The zeros are the satellite's number, the epoch, and the three terms of drag.
    satellite.sgp4init(WGS72, "i", 0, 0, 0, 0, 0, e, periapsis, inclination, mean_anomaly, radians_a_minute, node)
    if satellite.method == "d":
        raise oblate.NotApplicable("from a period of 225 minutes on, it adds the Sun and the Moon")

    days = np.full(len(times), satellite.jdsatepoch)
    codes, positions, velocities = satellite.sgp4_array(days, satellite.jdsatepochF + times / DAY_S)
    if codes.any():
        raise oblate.NotApplicable(SGP4_ERRORS[codes.max()])
    return np.hstack([positions, velocities])


def sgp4(body: oblate.Body, state: Array, times: Array) -> Array:
    """SGP4 through the osculating `state`. Each round of the search for its mean elements gains three digits."""
    mean = state.copy()
    for _ in range(6):
        mean += state - from_mean_state(mean, np.zeros(1))[0]
    return from_mean_state(mean, times)


case = {
    "title": "SGP4 on a TOPEX-type orbit over 30 days",
    "body": {"mu_km3_s2": wgs72.mu, "radius_km": wgs72.radiusearthkm, "j2": wgs72.j2, "j3": wgs72.j3, "j4": wgs72.j4},
    "orbit": {
        "bound": True,
        "semi_major_axis_km": 7707.27,
        "eccentricity": 0.0001,
        "inclination_deg": 66.04,
        "node_deg": 180.001,
        "argument_of_periapsis_deg": 270,
        "mean_anomaly_deg": 180,
    },
    "span": {"end_days": 30},
    "reference": {"method": "taylor"},
    "compare": {"theories": ["brouwer", "secular-1"]},
    "fit": {"theories": ["brouwer", "secular-1", "sgp4"]},
}
study = oblate.run(case, theories={"sgp4": oblate.Theory(sgp4, order=1)})
print(study)
