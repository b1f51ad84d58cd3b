using System.Globalization;
using MatchingService.Engine;
using MatchingService.Storage;
using Microsoft.AspNetCore.Http.Metadata;

namespace MatchingService.Api.Http;

/// <summary>
/// Gives reports, long pages, large bodies and trials of a model their turn in <see cref="HeavyWork"/>, which lasts
/// until the answer is written.
/// </summary>
internal sealed class HeavyRequests(RequestDelegate next, HeavyWork heavy, RequestLimits limits)
{
    private const int SmallBodyBytes = 256 << 10;

    public async Task InvokeAsync(HttpContext context)
    {
        var metadata = context.GetEndpoint()?.Metadata;
        var (kind, bytes) =
            metadata is null || metadata.GetMetadata<TakesNoTurn>() is not null ? default
            : metadata.GetMetadata<LoadsModel>() is not null ? (WorkKind.Model, await OfModelAsync(context))
            : (WorkKind.Request, OfAnswer(context.Request) + await OfBodyAsync(context.Request, metadata));
        await (bytes == 0 ? next(context) : heavy.RunAsync(kind, bytes, _ => next(context), context.RequestAborted));
    }

    private static async Task<long> OfModelAsync(HttpContext context)
    {
        var id = (string?)context.Request.RouteValues["id"];
        var stored = context.RequestServices.GetRequiredService<MatchingDb>().Models.Where(model => model.Id == id);
        return Footprint.OfModel(await stored.Select(model => model.File.Length).SingleOrDefaultAsync());
    }

    private static long OfAnswer(HttpRequest request) =>
        !HttpMethods.IsGet(request.Method) ? 0
        : request.Path.StartsWithSegments("/metrics", out var report) && report.HasValue ? Footprint.Report
        : int.TryParse(request.Query["limit"], CultureInfo.InvariantCulture, out var limit)
        && limit is > Paging.DefaultLimit and <= Paging.MaxLimit
            ? Footprint.OfPage(limit)
        : 0;

    private async Task<long> OfBodyAsync(HttpRequest request, EndpointMetadataCollection metadata)
    {
        // An upload goes to disk, and takes its turn from there.
        if (
            request.ContentLength < SmallBodyBytes
            || metadata.GetMetadata<IAcceptsMetadata>()?.ContentTypes is not ["application/json"]
        )
        {
            return 0;
        }

        // A body may come without its length. This consumes none of it.
        var start = await request.BodyReader.ReadAtLeastAsync(SmallBodyBytes, request.HttpContext.RequestAborted);
        var isSmall = start.Buffer.Length < SmallBodyBytes;
        request.BodyReader.AdvanceTo(start.Buffer.Start);
        return isSmall ? 0 : Footprint.OfJson(request.ContentLength ?? limits.MaxJsonBytes);
    }
}

/// <summary>Marks a route that loads the model <c>{id}</c> from its file.</summary>
internal sealed class LoadsModel;

/// <summary>
/// Marks a route that asks for its own turn, or that must never wait for one: an ack that came after its lease would get
/// a message sent twice.
/// </summary>
internal sealed class TakesNoTurn;
