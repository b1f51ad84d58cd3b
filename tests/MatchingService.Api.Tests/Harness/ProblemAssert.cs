using System.Net;

namespace MatchingService.Testing;

internal static class ProblemAssert
{
    /// <summary>
    /// Asserts that the answer is problem details with this status, whose detail holds each of the parts.
    /// </summary>
    public static async Task Refused(this Task<Answer> call, HttpStatusCode status, params string[] parts)
    {
        var answer = await call;
        Assert.True(answer.Status == status, $"Expected {status}, got {answer.Status}: {answer.Text}");
        Assert.Equal("application/problem+json", answer.Response.Content.Headers.ContentType?.MediaType);
        Assert.All(parts, part => Assert.Contains(part, answer.Json.Text("detail")));
    }
}
