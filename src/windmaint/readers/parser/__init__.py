"""The one parser under every reader: headers, numbers, dates, units and their vocabulary."""
