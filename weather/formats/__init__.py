"""One reader for each format. Each gives `Records` and leaves the calendar, gaps and checks to the survey."""
