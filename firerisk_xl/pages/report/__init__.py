"""The report that a client gets, as pages: for the client's copy and for Word alike."""
