using System.Net;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.Extensions.Options;

namespace DigitalTwin.Worker.Http.Access;

/// <summary>Lets whoever sits at this computer try the demo's buttons without signing in.</summary>
internal sealed class VisitorHandler(IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logger, UrlEncoder encoder)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logger, encoder)
{
    private const string VisitorName = "visitor";

    /// <summary>A foreign site can have its own name resolve to 127.0.0.1, so the name that the browser asked for must be a loopback one too.</summary>
    private bool IsAtThisComputer => Context.Connection.RemoteIpAddress is { } address && IPAddress.IsLoopback(address)
        && (Request.Host.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(Request.Host.Host, out var asked) && IPAddress.IsLoopback(asked)));

    protected override Task<AuthenticateResult> HandleAuthenticateAsync() => Task.FromResult(IsAtThisComputer
        ? AuthenticateResult.Success(new(Caller.Create(Schemes.Visitor, VisitorName, mayWrite: true), Scheme.Name))
        : AuthenticateResult.NoResult());
}
