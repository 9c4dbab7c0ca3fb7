"""From a config to the scenarios, jobs and figures of a study."""
