using MatchingService.Api.Http;
using MatchingService.Storage;
using MatchingService.Storage.Formats;
using MatchingService.Storage.Records;

namespace MatchingService.Api.Features.Donors;

/// <summary>What <c>homeRecipientId</c> does in a donor's PUT.</summary>
internal static class HomeSite
{
    private const string Field = "homeRecipientId";

    /// <summary>What a new donor's body is laid over: their home site's place and region, if it gives no coordinates.</summary>
    public static async Task<DonorBody?> PlaceAsync(MatchingDb db, Changes<DonorBody> body)
    {
        var nowhere = new DonorBody { Latitude = 0, Longitude = 0 };
        if (
            body.Gives(nameof(DonorBody.Latitude))
            || body.Gives(nameof(DonorBody.Longitude))
            || body.Over(nowhere).HomeRecipientId is not { } id
        )
        {
            return null;
        }

        // A site that is not found is reported by the check below.
        return await FindAsync(db, id) is { } site
            ? new DonorBody
            {
                Latitude = site.Latitude,
                Longitude = site.Longitude,
                Region = site.RegionId,
            }
            : nowhere;
    }

    /// <summary>A home site that stays as it is stored is not checked again.</summary>
    public static async Task<FieldErrors> HomeSiteAsync(
        this FieldErrors errors,
        MatchingDb db,
        DonorBody wanted,
        Donor? stored
    )
    {
        if (wanted.HomeRecipientId is not { } id || id == stored?.HomeRecipientId)
        {
            return errors;
        }

        var region = wanted.Region ?? Region.DefaultId;
        return await FindAsync(db, id) is { } site
            ? errors.Require(
                site.RegionId == region,
                Field,
                $"must be in the donor's region, '{region}', and '{id}' is in '{site.RegionId}'"
            )
            : errors.Require(false, Field, $"must name a recipient, and there is no '{id}'");
    }

    private static async Task<Recipient?> FindAsync(MatchingDb db, string id) =>
        new FieldErrors().Id(Field, id).Any
            ? null
            : await db.Recipients.AsNoTracking().SingleOrDefaultAsync(recipient => recipient.Id == id);
}
