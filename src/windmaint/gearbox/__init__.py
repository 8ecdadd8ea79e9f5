"""Gearbox anomalies from SCADA, by the method of Heydari et al. (2021)."""

from windmaint.gearbox.vmd import decompose

__all__ = ["decompose"]
