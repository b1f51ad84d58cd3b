[assembly: AssemblyFixture(typeof(TestPostgres))]

// Many of these wait for a lease, a recovery or the demo's one fill, so more run at once than there are cores.
[assembly: Xunit.v3.Parallelization(MaxThreads = 4)]
