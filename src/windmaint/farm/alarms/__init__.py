"""``windmaint monitor``: from SCADA records to temperature alarms."""
