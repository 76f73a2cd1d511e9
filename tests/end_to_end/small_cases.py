"""Cases that run in a fraction of a second, for tests of the commands and their files."""

GAS = {"model": "euler", "eos": {"type": "ideal_gas", "gamma": 1.4}}


def shock_tube(material="gas", gauge="probe"):
    return {
        "grid": {"lower": [0], "upper": [1], "cells": [100]},
        "time": {"end": 0.2},
        "materials": {material: GAS},
        "regions": {
            "right": {"material": material, "density": 0.125, "pressure": 0.1},
            "left": {"material": material, "shape": "box", "lower": [0], "upper": [0.5], "density": 1,
                     "pressure": 1},
        },
        "output": {"interval": 0.05, "gauges": {gauge: {"position": [0.6]}}},
    }


def blast(dimensions):
    """Refined, off centre, and with tiles that the domain clips."""
    return {
        "grid": {"lower": [0] * dimensions, "upper": [1, 0.8, 0.6][:dimensions],
                 "cells": [20, 16, 12][:dimensions], "refinement": [2], "tile": 8},
        "time": {"end": 0.03},
        "materials": {"gas": GAS},
        "regions": {
            "still": {"material": "gas", "density": 1, "pressure": 0.1},
            "hot": {"material": "gas", "shape": "sphere", "center": [0.3] * dimensions, "radius": 0.12,
                    "density": 1, "pressure": 10},
        },
        "output": {"lines": {"across": {"from": [0, 0.31, 0.31][:dimensions],
                                        "to": [1, 0.31, 0.31][:dimensions]}}},
    }
