using MatchingService.Core.Graphs;

namespace MatchingService.Core.Tests.Graphs;

public class BloodCompatibilityTests
{
    // Patients in the order O- O+ A- A+ B- B+ AB- AB+ Oh- Oh+ Oh.
    [Theory]
    [InlineData("ONegative", "xxxxxxxx...")]
    [InlineData("OPositive", ".x.x.x.x...")]
    [InlineData("ANegative", "..xx..xx...")]
    [InlineData("APositive", "...x...x...")]
    [InlineData("BNegative", "....xxxx...")]
    [InlineData("BPositive", ".....x.x...")]
    [InlineData("ABNegative", "......xx...")]
    [InlineData("ABPositive", ".......x...")]
    [InlineData("BombayNegative", "xxxxxxxxxxx")]
    [InlineData("BombayPositive", ".x.x.x.x.xx")]
    [InlineData("Bombay", "xxxxxxxxxxx")]
    public void Red_cells_follow_the_standard_table_and_Bombay_is_not_O(string donor, string patients) =>
        Assert.Equal(
            patients,
            string.Concat(
                Enum.GetValues<BloodGroup>()
                    .Select(patient => BloodCompatibility.CanGive(Enum.Parse<BloodGroup>(donor), patient) ? 'x' : '.')
            )
        );

    [Fact]
    public void An_unknown_donor_suits_all_and_a_recipient_that_names_no_group_takes_all()
    {
        Assert.NotEqual(
            0,
            BloodCompatibility.AcceptedDonors([BloodGroup.BombayNegative]) & BloodCompatibility.Bits(null)
        );
        Assert.NotEqual(0, BloodCompatibility.AcceptedDonors([]) & BloodCompatibility.Bits(BloodGroup.ABPositive));
        Assert.Equal(
            0,
            BloodCompatibility.AcceptedDonors([BloodGroup.APositive, BloodGroup.BPositive])
                & BloodCompatibility.Bits(BloodGroup.ABPositive)
        );
    }
}
