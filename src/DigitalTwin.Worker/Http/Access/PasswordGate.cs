using System.Security.Claims;
using System.Threading.RateLimiting;

namespace DigitalTwin.Worker.Http.Access;

/// <summary>Checks passwords one at a time, so that guessing takes at most one core, and soon stops checking those of a name that is guessed at.</summary>
internal sealed class PasswordGate(Users users) : IDisposable
{
    /// <summary>More slips than a person makes in a row.</summary>
    private const int MostWrong = 5;

    /// <summary>A few seconds of hashing, and room for a whole shift that signs in at once.</summary>
    private const int MostWaiting = 32;

    private readonly ConcurrencyLimiter _turn = new(new() { PermitLimit = 1, QueueLimit = MostWaiting });

    /// <summary>Names that do not exist are counted too, so that a refusal does not tell which do.</summary>
    private readonly PartitionedRateLimiter<string> _wrong = PartitionedRateLimiter.Create<string, string>(
        name => RateLimitPartition.GetFixedWindowLimiter(name, _ => new() { PermitLimit = MostWrong, Window = Limits.SignInWindow }),
        StringComparer.OrdinalIgnoreCase);

    /// <summary>Null if the name or the password is wrong.</summary>
    public async Task<ClaimsPrincipal?> SignInAsync(string name, string password, CancellationToken cancellation)
    {
        using var turn = await _turn.AcquireAsync(1, cancellation);
        using var allowance = _wrong.AttemptAcquire(name, 0);
        if (!turn.IsAcquired || !allowance.IsAcquired)
        {
            throw new BadHttpRequestException(Limits.TooMany, StatusCodes.Status429TooManyRequests);
        }

        var user = users.SignIn(name, password);
        if (user is null)
        {
            _wrong.AttemptAcquire(name).Dispose();
        }

        return user;
    }

    public void Dispose()
    {
        _turn.Dispose();
        _wrong.Dispose();
    }
}
