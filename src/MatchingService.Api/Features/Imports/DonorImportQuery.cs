using MatchingService.Api.Http;
using MatchingService.Core;
using MatchingService.Engine.Imports.Donors;
using Microsoft.AspNetCore.Mvc;

namespace MatchingService.Api.Features.Imports;

/// <summary>The options that only the import of donors has.</summary>
internal sealed record DonorImportQuery
{
    /// <summary>
    /// <c>guarded</c>, the default, checks a new id against its look-alikes, such as 12345 for 12345.0 or ab-12 for
    /// AB-12. <c>exact</c> takes them as different donors.
    /// </summary>
    [FromQuery(Name = "ids")]
    public string? Ids { get; init; }

    public FieldErrors Read(out IdMatching ids)
    {
        var choice = Ids is null ? IdMatching.Guarded : EnumText.Parse<IdMatching>(Ids);
        var errors = new FieldErrors();
        errors.Require(choice is not null, "ids", $"must be {EnumText.Expected<IdMatching>()}");
        ids = choice.GetValueOrDefault();
        return errors;
    }
}
