"""Densities and models: parameters, likelihood, estimation, forecasts and simulation."""
