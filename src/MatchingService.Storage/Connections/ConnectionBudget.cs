namespace MatchingService.Storage.Connections;

/// <summary>Work that waits for a lock keeps its connection, so each kind of work has a pool of its own.</summary>
internal enum Pool
{
    /// <summary>Reads, key look-ups and jobs.</summary>
    General,

    /// <summary>Requests that change something. A run or an import can hold these up for minutes.</summary>
    Writes,

    /// <summary>Claims and acks. An ack that came after its lease would get a notification sent twice.</summary>
    Delivery,

    Probes,
}

/// <summary>How a process shares out its connections. The parts add up to the total.</summary>
/// <param name="Listeners">
/// Hangfire opens one for each worker, outside every pool. With none, workers poll for jobs.
/// </param>
internal sealed record ConnectionBudget(int General, int Writes, int Delivery, int Probes, int Listeners)
{
    private const int PgBouncerPoolSize = 20;
    private const int FewestToSplit = 5;
    private const int EnoughForRequests = 8;

    /// <summary>
    /// Behind a pooler it stays within PgBouncer's default, since a session beyond that waits for another to end.
    /// </summary>
    public static int DefaultTotal(int workers, bool isBehindPooler) =>
        isBehindPooler ? Math.Max(PgBouncerPoolSize, workers + EnoughForRequests) : 18 + (3 * workers);

    /// <param name="jobs">How many jobs the process runs at once.</param>
    public static ConnectionBudget Split(int total, int jobs)
    {
        if (total < FewestToSplit)
        {
            return new(total, Writes: 0, Delivery: 0, Probes: 0, Listeners: 0);
        }

        // One is for probes and one for each job. Workers listen only where requests can spare them.
        var forRequests = total - 1 - jobs;
        var listeners = forRequests - jobs >= EnoughForRequests ? jobs : 0;
        forRequests -= listeners;
        var writes = Math.Max(1, forRequests * 2 / 5);
        var delivery = Math.Max(1, forRequests / 5);
        return new(jobs + forRequests - writes - delivery, writes, delivery, Probes: 1, listeners);
    }

    /// <returns>Zero where that work shares the general pool.</returns>
    public int SizeOf(Pool pool) =>
        pool switch
        {
            Pool.Writes => Writes,
            Pool.Delivery => Delivery,
            Pool.Probes => Probes,
            _ => General,
        };
}
