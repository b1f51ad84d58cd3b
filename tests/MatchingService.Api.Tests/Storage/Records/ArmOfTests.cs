using MatchingService.Core.Statistics;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Tests.Storage.Records;

public class ArmOfTests
{
    // Each digest is the start of: printf %s 'SALT:ID' | sha256sum
    [Theory]
    [InlineData("paper", "donor-1", 0xd89feafc)]
    [InlineData("paper", "donor-4", 0x87c8896f)]
    [InlineData("paper", "donor-6", 0x414b7c38)]
    [InlineData("pepper", "donor-1", 0xcd93578c)]
    [InlineData("paper", "007", 0xecf93dce)]
    [InlineData("paper", "7", 0x9d3449d5)]
    [InlineData("paper", "José", 0xa01e01d5)]
    [InlineData("ソルト", "献血者", 0xcafb3281)]
    public void A_donor_is_in_the_arm_whose_share_covers_their_digest(string salt, string donor, uint digest)
    {
        var (start, width) = (digest / Math.Pow(2, 32), 1 / Math.Pow(2, 32));

        Assert.Equal(1, Split(salt, start, width, 1 - start - width).ArmOf(donor));
    }

    [Fact]
    public void Arms_fill_by_their_shares_and_two_salts_split_independently()
    {
        var (first, second) = (Split("one", 0.2, 0.8), Split("two", 0.33, 0.33, 0.33));
        var cells = new long[6];
        for (var donor = 0; donor < 30_000; donor++)
        {
            cells[(3 * first.ArmOf($"{donor}")) + second.ArmOf($"{donor}")]++;
        }

        Assert.InRange(ChiSquare.GoodnessOfFit(cells, [1, 1, 1, 4, 4, 4])!.Value, 0.01, 1);
    }

    internal static Experiment Split(string salt, params double[] shares) =>
        new()
        {
            Id = "e",
            RegionId = Region.DefaultId,
            Salt = salt,
            Arms =
            [
                .. shares.Select(share => new ExperimentArm
                {
                    Name = "",
                    Share = share,
                    Policy = PolicyChoice.Default,
                }),
            ],
        };
}
