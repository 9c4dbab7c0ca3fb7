"""The replication report, written from the tables and the captions of the figures."""
