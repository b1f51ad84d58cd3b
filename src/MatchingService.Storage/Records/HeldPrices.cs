namespace MatchingService.Storage.Records;

/// <summary>What it takes to play a plan's prices again on later days.</summary>
/// <param name="Until">The last day that may play them.</param>
/// <param name="Scales">With the sharpness, they set how near a tie must be to be drawn for.</param>
/// <param name="Donors">How many donors the region had.</param>
/// <param name="Values">What each blood group was worth.</param>
internal sealed record HeldPrices(DateOnly Until, double[] Scales, double Sharpness, int Donors, double[] Values);
