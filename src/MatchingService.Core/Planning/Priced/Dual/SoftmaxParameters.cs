namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>All that defines a priced policy: a donor picks an open recipient with chance ∝ exp(θ_v w / τ).</summary>
/// <param name="Prices">θ, by cell: see <see cref="Horizon"/>.</param>
/// <param name="Scales">Each price's rough size, which sets τ. It is fixed within a stage, so g_τ stays convex.</param>
/// <param name="Sharpness">β. A donor's τ is their greatest scaled weight over β.</param>
internal sealed record SoftmaxParameters(double[] Prices, double[] Scales, double Sharpness)
{
    /// <summary>So sharp that only exact ties are left to chance.</summary>
    public const double ExactSharpness = 1e8;

    /// <summary>Keeps τ above 0 for a donor whose weights are all 0.</summary>
    public const double LeastScale = 1e-30;

    /// <summary>
    /// Whether a_u − 1 is added to a donor's prices. A proof that γ is out of reach has no objective.
    /// </summary>
    public bool CountsValues { get; init; } = true;

    /// <summary>τ for a donor with these edges.</summary>
    public double Temperature(ReadOnlySpan<int> recipients, ReadOnlySpan<double> weights)
    {
        var scales = Scales;
        var greatest = LeastScale;
        for (var edge = 0; edge < recipients.Length; edge++)
        {
            greatest = double.MaxNative(greatest, scales[recipients[edge]] * weights[edge]);
        }

        return greatest / Sharpness;
    }
}
