using MatchingService.Engine.Models;
using MatchingService.Scoring;
using MatchingService.Scoring.Features;
using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Snapshot;

/// <summary>The model of each arm on one day, ready to score edges to the day's recipients. Thread-safe.</summary>
internal sealed class ArmModels
{
    private readonly Experiment? experiment;
    private readonly EdgeScorer[] scorers;

    /// <summary>Each arm's position in <see cref="Distinct"/>.</summary>
    private readonly int[] modelOfArm;

    private ArmModels(
        Experiment? experiment,
        List<ActiveModel> ofArms,
        RecipientFacts[] recipients,
        LearntFactors? learnt
    )
    {
        this.experiment = experiment;
        Learnt = learnt;
        var distinct = ofArms.DistinctBy(model => model.Id).ToList();
        Distinct = distinct;
        scorers = [.. distinct.Select(model => model.Model.For(recipients, learnt))];
        modelOfArm = [.. ofArms.Select(model => distinct.FindIndex(other => other.Id == model.Id))];
    }

    /// <summary>The control's first.</summary>
    public IReadOnlyList<ActiveModel> Distinct { get; }

    /// <summary>What the region has learnt beside its model; null where the weights are the models' own.</summary>
    public LearntFactors? Learnt { get; }

    /// <summary>Null where the arms have different models.</summary>
    public string? SharedId => Distinct is [var only] ? only.Id : null;

    /// <summary>How many of the models have given up the fast path.</summary>
    public int Disagreements => Distinct.Count(model => model.Model.FastPathWarning is not null);

    /// <param name="usual">For the arms that name none.</param>
    /// <param name="usualForAll">Whether it also takes the place of the models that arms name.</param>
    /// <param name="ofRegion">All of its recipients, of which the day may have only some. Learning compares them.</param>
    public static async Task<ArmModels> LoadAsync(
        MatchingDb db,
        ModelRegistry registry,
        Experiment? experiment,
        ActiveModel usual,
        bool usualForAll,
        RecipientFacts[] recipients,
        RecipientFacts[] ofRegion,
        SiteFit fit,
        CancellationToken cancellation
    )
    {
        var ofArms = new List<ActiveModel>();
        foreach (var own in experiment?.Arms.Select(arm => arm.ModelId) ?? [null])
        {
            ofArms.Add(own is null || usualForAll ? usual : await registry.GetAsync(db, own, cancellation));
        }

        var learnt = fit.Habits is { } habits ? LearntFactors.Of(usual.Model, ofRegion, fit.Effects, habits) : null;
        return new ArmModels(experiment, ofArms, recipients, learnt);
    }

    public EdgeScorer ControlScorer => scorers[0];

    public string IdOf(int arm) => Distinct[modelOfArm[arm]].Id;

    public string IdFor(string donorId) => Distinct[ModelFor(donorId)].Id;

    public EdgeScorer ScorerFor(string donorId) => scorers[ModelFor(donorId)];

    /// <summary>Scores each donor's edges with the model of their arm.</summary>
    /// <returns>False if any weight is NaN.</returns>
    public bool Score(ReadOnlySpan<DonorRow> donors, in ScoredBlock block, Span<double> weights)
    {
        if (scorers is [var only])
        {
            return only.Score(block.Donors, block.EdgeStart, block.EdgeRecipient, block.DistanceKm, weights);
        }

        var parts = Array.ConvertAll(scorers, _ => new List<int>());
        for (var donor = 0; donor < donors.Length; donor++)
        {
            parts[ModelFor(donors[donor].Id)].Add(donor);
        }

        var allScored = true;
        for (var model = 0; model < scorers.Length; model++)
        {
            allScored &= scorers[model].ScoreSome(parts[model], block, weights);
        }

        return allScored;
    }

    private int ModelFor(string donorId) => scorers.Length == 1 ? 0 : modelOfArm[experiment!.ArmOf(donorId)];
}
