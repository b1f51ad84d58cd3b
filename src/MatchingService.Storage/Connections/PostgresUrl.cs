using System.Text.RegularExpressions;
using MatchingService.Core;
using Npgsql;

namespace MatchingService.Storage.Connections;

/// <summary>Reads a connection URL as libpq does. Npgsql takes only keywords. No error quotes a value.</summary>
internal static partial class PostgresUrl
{
    // Any other parameter is an Npgsql keyword, with underscores for its spaces.
    private static readonly Dictionary<string, string> Keywords = new(StringComparer.OrdinalIgnoreCase)
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["sslmode"] = "SSL Mode",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslrootcert"] = "Root Certificate",
        ["sslnegotiation"] = "SSL Negotiation",
        ["gssencmode"] = "GSS Encryption Mode",
        ["connect_timeout"] = "Timeout",
        ["target_session_attrs"] = "Target Session Attributes",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
        ["krbsrvname"] = "Kerberos Service Name",
        ["schema"] = "Search Path",
        ["currentSchema"] = "Search Path",
    };

    // Npgsql knows them only in this spelling.
    private static readonly string[] AuthMethods = ["Password", "MD5", "GSS", "SSPI", "ScramSHA256", "None"];

    public static bool IsUrl(string text) => Scheme().IsMatch(text);

    /// <exception cref="BadInputException">It is malformed, or has a parameter that cannot be honoured.</exception>
    public static NpgsqlConnectionStringBuilder Parse(string url)
    {
        var parts = Parts().Match(url);
        if (!parts.Success)
        {
            throw new BadInputException(
                "ConnectionStrings__Matching must look like postgres://USER:PASSWORD@HOST:PORT/NAME. "
                    + "In a password, write / as %2F and % as %25."
            );
        }

        var settings = new NpgsqlConnectionStringBuilder();
        foreach (var name in new[] { "host", "port", "user", "password", "dbname" })
        {
            if (parts.Groups[name].Value is { Length: > 0 } value)
            {
                Set(settings, name, value);
            }
        }

        foreach (var parameter in parts.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var pair = parameter.Split('=', 2);
            Set(settings, Uri.UnescapeDataString(pair[0]), pair.ElementAtOrDefault(1) ?? "");
        }

        // To libpq, "system" means the machine's own authorities, and a root certificate means that it is checked.
        if (settings.RootCertificate == "system")
        {
            (settings.RootCertificate, settings.SslMode) = (null, SslMode.VerifyFull);
        }
        else if (settings is { RootCertificate: not null, SslMode: SslMode.Require })
        {
            settings.SslMode = SslMode.VerifyCA;
        }

        return settings;
    }

    // Those that tune what the service sees to itself, and those that ask for what it does anyway. One that would
    // make the connection safer is never passed over.
    private static bool ChangesNothing(string name, string value) =>
        (name, value)
            is
                ("keepalives_count" or "tcp_user_timeout" or "fallback_application_name" or "client_encoding", _)
                or
                ("sslcompression" or "gssdelegation" or "requiressl", "0")
                or
                ("sslsni", "1")
                or
                ("sslcertmode", "allow")
                or
                ("ssl_min_protocol_version", "TLSv1");

    private static void Set(NpgsqlConnectionStringBuilder settings, string name, string escaped)
    {
        var value = Uri.UnescapeDataString(escaped);
        if (ChangesNothing(name, value))
        {
            return;
        }

        var (keyword, setting) = (name, value) switch
        {
            ("ssl", "true") or ("requiressl", "1") => ("SSL Mode", "Require"),
            ("keepalives", "0" or "1") => ("TCP Keepalive", value == "1" ? "true" : "false"),
            ("load_balance_hosts", "random" or "disable") => (
                "Load Balance Hosts",
                value == "random" ? "true" : "false"
            ),
            ("require_auth", _) => (
                "Require Auth",
                AuthMethods.Aggregate(value.Replace("-", "", StringComparison.Ordinal), (text, method) =>
                    text.Replace(method, method, StringComparison.OrdinalIgnoreCase)
                )
            ),
            ("sslmode", _) => ("SSL Mode", value.Replace("-", "", StringComparison.Ordinal)),
            _ => (Keywords.GetValueOrDefault(name) ?? name.Replace('_', ' '), value),
        };

        // A password with a bare ? in it can leave a part of itself where a name would be.
        var shown = PlainName().IsMatch(name) ? $" '{name}'" : "";
        if (!settings.ContainsKey(keyword))
        {
            throw new BadInputException($"The URL in ConnectionStrings__Matching has an unknown parameter{shown}.");
        }

        try
        {
            settings[keyword] = setting;
        }
        catch (Exception exception) when (exception is ArgumentException or FormatException or OverflowException)
        {
            throw new BadInputException($"The URL in ConnectionStrings__Matching has a bad value for{shown}.");
        }
    }

    [GeneratedRegex("^postgres(ql)?://", RegexOptions.IgnoreCase)]
    private static partial Regex Scheme();

    // A list of hosts keeps its ports, as Npgsql takes it.
    [GeneratedRegex(
        """
            ^\w+://
            ( (?<user>[^:/?]*) (:(?<password>[^/]*))? @ )?
            ( (\[(?<host>[^\]]+)\] | (?<host>[^:/?@,\[]*)) (:(?<port>\d*))? | (?<host>[^/?@]+,[^/?@]+) )
            ( /(?<dbname>[^?@]*) )?
            ( \?(?<query>.*) )?$
            """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Parts();

    [GeneratedRegex(@"^[\w ]+$")]
    private static partial Regex PlainName();
}
