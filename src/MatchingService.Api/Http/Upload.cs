using MatchingService.Core;
using MatchingService.Storage;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace MatchingService.Api.Http;

/// <summary>
/// Puts a request's file on disk, so that it can be read more than once, and a slow sender holds no transaction open.
/// </summary>
internal static class Upload
{
    public static async Task<FileStream> SaveAsync(HttpContext http, long maxBytes)
    {
        http.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = maxBytes;
        var file = TemporaryFile.Open();
        try
        {
            var isForm =
                MediaTypeHeaderValue.TryParse(http.Request.ContentType, out var type)
                && type.MediaType.Equals("multipart/form-data", StringComparison.OrdinalIgnoreCase);
            await (
                isForm && HeaderUtilities.RemoveQuotes(type!.Boundary).Value is { Length: > 0 } boundary
                    ? CopyFormAsync(boundary, http.Request.Body, file, http.RequestAborted)
                    : http.Request.Body.CopyToAsync(file, http.RequestAborted)
            );

            // A full disk must show here, and not in a reader that would blame the file.
            await file.FlushAsync();
            return file.Length > 0
                ? file
                : throw new BadInputException(
                    "The file is empty. Send it as the body (curl --data-binary @FILE) or as a form upload."
                );
        }
        catch
        {
            await file.DisposeAsync();
            throw;
        }
    }

    private static async Task CopyFormAsync(
        string boundary,
        Stream body,
        FileStream file,
        CancellationToken cancellation
    )
    {
        try
        {
            var form = new MultipartReader(boundary, body, 1 << 16) { BodyLengthLimit = null };
            for (var parts = 0; await form.ReadNextSectionAsync(cancellation) is { } part; parts++)
            {
                // A dryRun sent as a form field must not be passed over.
                var disposition = part.GetContentDispositionHeader();
                if (parts > 0 || !(disposition?.IsFileDisposition() == true || disposition?.Name == "file"))
                {
                    throw new BadInputException(
                        "The form must hold one file and nothing else. Options such as dryRun go in the query string."
                    );
                }

                await part.Body.CopyToAsync(file, cancellation);
            }
        }
        catch (Exception fault)
            when (fault is InvalidDataException
                || (fault is IOException && fault.TargetSite?.Module == typeof(MultipartReader).Module)
            )
        {
            // Only the form reader's own faults: a full disk is not the sender's.
            throw new BadInputException("The form upload is cut short, or its parts do not match its boundary.", fault);
        }
    }
}
