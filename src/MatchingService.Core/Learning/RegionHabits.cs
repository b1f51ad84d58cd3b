namespace MatchingService.Core.Learning;

/// <summary>What donors do of their own accord. It is where the fit of a region's feedback starts.</summary>
internal sealed record RegionHabits
{
    public DateOnly Date { get; init; }

    /// <summary>Null where too few donors have a usual site.</summary>
    public SiteChoices? Choices { get; init; }

    /// <summary>The mean <c>donationScore</c> of those who can be asked; null where too few have a donation.</summary>
    public double? MeanDonationScore { get; init; }

    /// <summary>See <see cref="Learning.UnpromptedShare"/>.</summary>
    public double UnpromptedShare { get; init; }
}

/// <summary>How donors pick their usual site, as <see cref="ChoiceFit"/> finds it.</summary>
/// <param name="Draws">By recipient, around 1. Events and sites that opened lately have none.</param>
/// <param name="DecayPerKm">What a kilometre takes from the logarithm of a site's pull.</param>
/// <param name="MeanKm">From donors to their usual sites; null where their own places are not known.</param>
/// <remarks>
/// People pick a site for years more choosily than they answer one message, and a register may simply list the nearest.
/// So for messages the decay is scaled down to what they plausibly show, and the draws are scaled with it.
/// </remarks>
internal sealed record SiteChoices(IReadOnlyDictionary<string, double> Draws, double DecayPerKm, double? MeanKm)
{
    private const double SteepestDecayPerKm = 0.1;
    private const double WidestLogLifts = 0.35;

    /// <summary>The prior of the decay in the answers to messages.</summary>
    public double DecayOfAnswers() => Math.Max(Softened(), DistanceEffect.UsualDecayPerKm);

    /// <summary>The logarithm of each site's prior lift; null for one with no draw.</summary>
    public double?[] LogLiftsOf(IEnumerable<string> sites)
    {
        double?[] logs = [.. sites.Select(id => Draws.TryGetValue(id, out var draw) ? Math.Log(draw) : (double?)null)];
        var spread = Math.Sqrt(logs.Average(log => log * log) ?? 0);
        var power = Math.Min(DecayPerKm > 0 ? Softened() / DecayPerKm : 1, WidestLogLifts / spread);
        return Array.ConvertAll(logs, log => power * log);
    }

    private double Softened() => SteepestDecayPerKm * Math.Tanh(DecayPerKm / SteepestDecayPerKm);
}
