"""Component tables, fleet lists, work-order logs, schedules and weather."""
