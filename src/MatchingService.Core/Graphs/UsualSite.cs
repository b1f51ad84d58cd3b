namespace MatchingService.Core.Graphs;

/// <summary>The recipient that a donor thinks of as theirs.</summary>
internal static class UsualSite
{
    /// <summary>In place of a recipient's position.</summary>
    public const int None = -1;

    /// <summary>Their home site, or else where they gave most. A tie goes to where they gave last.</summary>
    /// <param name="gaveAt">Where each donation was given, the oldest first. Null is a place that is not known.</param>
    public static string? Of(string? homeRecipientId, ReadOnlySpan<string?> gaveAt)
    {
        if (homeRecipientId is not null)
        {
            return homeRecipientId;
        }

        // A site that is met again further back has fewer donations up to there, so it never wins twice.
        string? usual = null;
        for (int left = gaveAt.Length, most = 0; left > most; left--)
        {
            if (
                gaveAt[left - 1] is { } site
                && site != usual
                && gaveAt[..left].Count(site) is var times
                && times > most
            )
            {
                (usual, most) = (site, times);
            }
        }

        return usual;
    }
}
