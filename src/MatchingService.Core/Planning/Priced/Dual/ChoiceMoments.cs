namespace MatchingService.Core.Planning.Priced.Dual;

/// <summary>Expectations of one option's softmax probability π, over which options are open.</summary>
/// <param name="Chance">E[π].</param>
/// <param name="OwnSlope">E[π (1 − π)]: how fast the chance rises with the option's own score.</param>
/// <param name="CrossSlope">E[π π_last]: how fast it falls with the score of the last option, which is waiting.</param>
internal record struct ChoiceMoments(double Chance, double OwnSlope, double CrossSlope);
