using System.Text.Json;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Regions;

/// <summary>Tells a show rate that an operator means from a learnt one that a program only sends back.</summary>
internal static class OwnShowRate
{
    /// <param name="learnt">The region's learnt rate now.</param>
    /// <returns>Null where it is to be learnt.</returns>
    public static double? After(Changes<RegionBody> body, RegionBody wanted, Region stored, double learnt)
    {
        if (body.Given("showRate") is not { } given)
        {
            return stored.ShowRate;
        }

        // A program that drops the fields it does not know still sends the learnt value. A plain 1 is the operator's.
        var isSentBack = body.Given("learntShowRate") is { ValueKind: JsonValueKind.Number } read
            ? read.TryGetDouble(out var shown) && shown == wanted.ShowRate
            : stored.ShowRate is null && wanted.ShowRate == learnt && learnt != 1;
        return isSentBack || given.ValueKind == JsonValueKind.Null ? null : wanted.ShowRate;
    }
}
