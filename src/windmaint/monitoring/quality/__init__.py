"""Sensor validation: flag the measurements that cannot be believed."""
