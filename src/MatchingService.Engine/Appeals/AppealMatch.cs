using MatchingService.Engine.Runs;
using MatchingService.Engine.Snapshot;
using MatchingService.Scoring.Features;
using MatchingService.Storage.Records;

namespace MatchingService.Engine.Appeals;

/// <summary>The donors that a search has chosen, ready to store or to show as a preview.</summary>
/// <param name="Chosen">Best first, which is the order in which they are claimed.</param>
internal sealed record AppealMatch(AppealDay Searched, List<AppealCandidate> Chosen, AppealFindings Findings)
{
    public RegionDay Day => Searched.Day;

    public Appeal Appeal => Searched.Appeal;

    public IEnumerable<Pick> Picks() => Chosen.Select(ToPick);

    private Pick ToPick(AppealCandidate candidate)
    {
        var (donor, weight, distanceKm) = candidate;
        var features = new float[FeatureCatalogue.Count];
        var facts = EdgeBlock.FactsOn(Day, donor, Day.Date);
        FeatureCatalogue.Write(facts, Searched.Facts, distanceKm, features);
        var numbers = new PickNumbers(
            Searched.Recipient,
            Arm: 0,
            weight,
            distanceKm,
            Candidates: 1,
            Propensity: null,
            Baseline: default,
            Appeal.VisitDate,
            donor.BloodType
        );
        return new Pick(donor.Id, donor.Facts.AttributesJson, features, numbers);
    }
}
