namespace MatchingService.Api.Tests.Features.Supply;

public class ProductValueTests(SharedSandbox shared) : SupplyTest(shared)
{
    [Theory]
    [InlineData("whole", null)]
    [InlineData("platelets", null)]
    [InlineData("whole", 10)]
    public async Task A_shortage_draws_its_group_to_the_sites_of_that_product_alone(string product, int? dailyLimit)
    {
        await Api.Put($"/regions/{Region}", new { dailyLimit, policy = new { name = "priced", gamma = 0 } }).Ok();
        foreach (var collects in new[] { "whole", "platelets" })
        {
            await Api.AddRecipient($"{Region}-{collects}", km: collects == product ? 3 : 0, Region);
            await Api.Put($"/recipients/{Region}-{collects}", new { product = collects }).Ok();
        }

        var donors = Enumerable
            .Range(0, 20)
            .Select(at => $"{Region}-{at},18.5,{Town.Longitude},{(at % 2 == 0 ? "O-" : "A+")},{Town.Date(0)}");
        await Import("donors", string.Join('\n', donors.Prepend("id,latitude,longitude,bloodType,firstDay"))).Ok();
        await Import("flows", Daily(14, "bloodType,product,issued", $"O,{product},10")).Ok();
        await Import("stock", $"bloodType,product,units\nO,{product},20").Ok();

        var day = await Api.MatchToday($"region={Region}");

        Assert.Equal(dailyLimit ?? 20, day.Notifications.Count);
        Assert.All(day.Notifications, sent =>
        {
            Assert.Equal((sent.Text("donorId")[^1] - '0') % 2 == 0, sent.Text("recipientId") == $"{Region}-{product}");
            Assert.InRange(sent.Number("weight"), 0.001, 0.1);
        });
        var candidates = await Api.List($"/donors/{Region}-0/candidates");
        Assert.All(candidates, one => Assert.Equal(one.Text("product") == product ? 3 : 1, one.Number("value"), 0.01));
    }
}
