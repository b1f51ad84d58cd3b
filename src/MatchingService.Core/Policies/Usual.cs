namespace MatchingService.Core.Policies;

/// <summary>The donor's usual site if it is open, and otherwise the nearest that is. It needs distances.</summary>
internal sealed class Usual : Policy
{
    /// <returns>-1 where none is open.</returns>
    public static int EdgeOf(in DonorDay donor)
    {
        var nearest = -1;
        for (var edge = 0; edge < donor.Degree; edge++)
        {
            if (!donor.IsOpen(edge))
            {
                continue;
            }

            if (donor.Recipients[edge] == donor.UsualSite)
            {
                return edge;
            }

            nearest = nearest < 0 || donor.DistancesKm[edge] < donor.DistancesKm[nearest] ? edge : nearest;
        }

        return nearest;
    }

    public override Choice Choose(in DonorDay donor, ref Draws draws) =>
        EdgeOf(donor) is >= 0 and var edge ? new Choice(edge, 1) : Choice.None;

    /// <summary>No stranger takes a slot from a site's own donors. Among each kind the likeliest go first.</summary>
    public override double Priority(in DonorDay donor) =>
        EdgeOf(donor) is >= 0 and var edge
            ? donor.Weights[edge] + (donor.Recipients[edge] == donor.UsualSite ? 1 : 0)
            : double.NegativeInfinity;
}
