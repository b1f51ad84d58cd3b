using MatchingService.Core.Fairness;

namespace MatchingService.Core.Tests.Fairness;

public class SmallRecipientsTests
{
    // 200 notifications that weigh 25 in all average 0.125, and ten of those weigh 1.25.
    [Theory]
    [InlineData(0.01, true)]
    [InlineData(1.249, true)]
    [InlineData(1.25, false)]
    public void A_recipient_is_small_below_ten_average_notifications(double owed, bool small) =>
        Assert.Equal(small, SmallRecipients.Given(weight: 25, notifications: 200).Includes(owed));

    [Fact]
    public void Nobody_is_small_before_the_first_notification() =>
        Assert.False(SmallRecipients.Given(weight: 0, notifications: 0).Includes(owed: 0.01));
}
