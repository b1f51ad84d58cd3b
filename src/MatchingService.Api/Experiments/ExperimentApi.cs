namespace MatchingService.Api.Experiments;

internal static class ExperimentApi
{
    public static void MapExperiments(this IEndpointRouteBuilder routes)
    {
    }
}
