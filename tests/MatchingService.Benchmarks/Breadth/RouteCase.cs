namespace MatchingService.Benchmarks.Breadth;

/// <summary>What a call has to do in a world of ten times the size.</summary>
internal enum Work
{
    /// <summary>It concerns one record, one place or a page of a fixed length.</summary>
    Same,

    /// <summary>Its input, its answer or what it sums is ten times as large.</summary>
    Tenfold,
}

/// <summary>One way of calling a route.</summary>
/// <param name="Request">
/// The method and the path. An id is in braces, in which <c>#</c> is a number that no other call gets, and <c>$</c> is
/// the id that <see cref="Before"/> answered.
/// </param>
/// <param name="Note">What tells it from the route's other cases.</param>
internal sealed record RouteCase(Work Work, string Request, Func<World, object>? Body = null, string Note = "")
{
    public string Name => $"{Request} {Note}".Trim();

    /// <summary>Called before each round, and not timed.</summary>
    public RouteCase? Before { get; init; }

    /// <summary>Whether the call starts a job, which counts until <c>GET</c> says that it has completed.</summary>
    public bool StartsJob { get; init; }

    public RouteCase After(RouteCase before) => this with { Before = before };
}
