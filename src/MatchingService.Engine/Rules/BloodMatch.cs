using MatchingService.Core.Graphs;
using MatchingService.Storage.Records;
using MatchingService.Storage.Schema;

namespace MatchingService.Engine.Rules;

/// <summary>The donor's blood must suit one of the recipient's groups, as the product that it collects.</summary>
internal sealed class BloodMatch : Rule
{
    public override RuleFields Reads =>
        new()
        {
            OfDonor = [nameof(Donor.BloodType)],
            OfRecipient = [nameof(Recipient.BloodTypes), nameof(Recipient.Product)],
        };

    /// <summary>See <see cref="BloodCompatibility.AcceptedDonors"/>.</summary>
    public static int AcceptedDonors(Recipient recipient) =>
        BloodCompatibility.AcceptedDonors(recipient.BloodTypes, recipient.Product);
}
