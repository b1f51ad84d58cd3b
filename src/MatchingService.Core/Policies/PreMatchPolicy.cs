namespace MatchingService.Core.Policies;

/// <summary>
/// The paper's non-adaptive play: draw at most one pre-match, and notify if its recipient is open. A donor whom the
/// plan does not know, or whose pre-matched recipient is no longer among their edges, is served by <c>randmax</c>.
/// </summary>
internal class PreMatchPolicy(PreMatchTable table, double gamma) : Policy
{
    private readonly RandMax randMax = new(gamma);

    /// <summary>Whether <c>randmax</c> also serves a donor who drew no pre-match, or a closed one.</summary>
    protected virtual bool Adapts => false;

    public sealed override Choice Choose(in DonorDay donor, ref Draws draws)
    {
        if (donor.Donor == DonorDay.Unplanned)
        {
            return randMax.Choose(donor, ref draws);
        }

        var edge = Pick(donor, ref draws);
        return edge < 0 ? Choice.None : new Choice(edge, Propensity(donor, edge));
    }

    private int Pick(in DonorDay donor, ref Draws draws)
    {
        var draw = draws.Next();
        var leftToRandMax = Adapts;
        foreach (var preMatch in table.Of(donor.Donor))
        {
            if (preMatch.Day != donor.Day)
            {
                continue;
            }

            draw -= preMatch.Probability;
            if (draw < 0)
            {
                var edge = donor.Recipients.IndexOf(preMatch.Recipient);
                if (edge >= 0 && donor.IsOpen(edge))
                {
                    return edge;
                }

                leftToRandMax |= edge < 0;
                break;
            }
        }

        return leftToRandMax ? randMax.Choose(donor, ref draws).Edge : -1;
    }

    private double Propensity(in DonorDay donor, int chosen)
    {
        var direct = 0.0;
        var open = 0.0;
        var gone = 0.0;
        foreach (var preMatch in table.Of(donor.Donor))
        {
            if (preMatch.Day == donor.Day)
            {
                var edge = donor.Recipients.IndexOf(preMatch.Recipient);
                direct += edge == chosen ? preMatch.Probability : 0;
                open += edge >= 0 && donor.IsOpen(edge) ? preMatch.Probability : 0;
                gone += edge < 0 ? preMatch.Probability : 0;
            }
        }

        var leftToRandMax = Adapts ? 1 - open : gone;
        return Math.Min(1, leftToRandMax > 0 ? direct + (leftToRandMax * randMax.Propensity(donor, chosen)) : direct);
    }
}
