using System.Globalization;
using System.Net;

namespace MatchingService.Api.Tests.Features.Monitoring;

/// <summary>One answer of <c>/metrics</c>. Names are given without their <c>matching_</c>.</summary>
internal sealed class Scrape(string text)
{
    public string Text => text;

    public string[] OwnLines { get; } =
    [
        .. text.Split('\n')
            .Where(line => line.StartsWith("matching_", StringComparison.Ordinal))
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>Null where the series is absent.</summary>
    public double? this[string name, string region = "default"] =>
        OwnLines.SingleOrDefault(line =>
            line.StartsWith($"matching_{name}{{region=\"{region}\"}} ", StringComparison.Ordinal)
        )
            is { } found
            ? double.Parse(found[(found.LastIndexOf('}') + 1)..], CultureInfo.InvariantCulture)
            : null;

    public static async Task<Scrape> Of(TestService service)
    {
        var answer = await service.Api.Get("/metrics");
        Assert.Equal(HttpStatusCode.OK, answer.Status);
        return new Scrape(answer.Text);
    }

    public static async Task<Scrape> At(TestService service, string now)
    {
        await service.Api.Put("/sandbox/clock", new { now }).Ok();
        return await Of(service);
    }
}
