namespace MatchingService.Api.Commands.Shared;

/// <summary>A bar that redraws itself on a terminal, and a line for each quarter of the work anywhere else.</summary>
internal sealed class ProgressBar : IDisposable
{
    private const int BarWidth = 25;

    private readonly string name;
    private readonly TextWriter error;
    private readonly bool onTerminal;
    private int shown = -1;

    public ProgressBar(string name, TextWriter error)
    {
        this.name = name;
        this.error = error;
        onTerminal = error == Console.Error && !Console.IsErrorRedirected;
        Show(0);
    }

    public void Show(double share)
    {
        var percent = onTerminal ? (int)(100 * share) : 25 * (int)(4 * share);
        if (percent > shown)
        {
            shown = percent;
            error.Write(
                onTerminal
                    ? $"\r[{new string('#', percent * BarWidth / 100), -BarWidth}] {percent, 3}% {name}"
                    : $"{name}: {percent}%\n"
            );
        }
    }

    public void Dispose() => error.Write(onTerminal ? "\n" : "");
}
