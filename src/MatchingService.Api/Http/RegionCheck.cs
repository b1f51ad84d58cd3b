using MatchingService.Storage;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Http;

internal static class RegionCheck
{
    /// <summary>
    /// Refuses a region that does not exist, so that a misspelt filter is not answered with an empty list. Null passes.
    /// </summary>
    /// <exception cref="OutOfScopeException">The caller cannot reach the region.</exception>
    public static async Task<FieldErrors> RegionAsync(
        this FieldErrors errors,
        MatchingDb db,
        string? id,
        CancellationToken cancellation = default
    )
    {
        if (id is not null)
        {
            db.Caller.RequireRegion(id);
        }

        return errors.Require(
            id is null or Region.DefaultId || await db.Regions.AnyAsync(region => region.Id == id, cancellation),
            "region",
            $"must name a region, and there is no '{id}': PUT /regions/{{id}} creates one"
        );
    }
}
