using MatchingService.Scoring.Features;

namespace MatchingService.Scoring;

/// <summary>Finds the few recipients with which a donor has a history, so that all their other edges are scored alike.</summary>
internal sealed class OwnSites
{
    private readonly Dictionary<string, int> positions = [];

    public OwnSites(IReadOnlyList<RecipientFacts> recipients)
    {
        foreach (var (at, recipient) in recipients.Index().Where(one => one.Item.Id is not null))
        {
            positions[recipient.Id!] = at;
        }
    }

    /// <summary>Adds their usual site and those where they gave.</summary>
    public void AddFamiliar(in DonorFacts donor, List<int> own)
    {
        Add([donor.UsualSite], own);
        foreach (var id in donor.GaveAt ?? [])
        {
            if (id != donor.UsualSite)
            {
                Add([id], own);
            }
        }
    }

    /// <summary>Adds the position of each that is not there yet.</summary>
    public void Add(ReadOnlySpan<string?> ids, List<int> own)
    {
        foreach (var id in ids)
        {
            if (id is not null && positions.TryGetValue(id, out var recipient) && !own.Contains(recipient))
            {
                own.Add(recipient);
            }
        }
    }
}
