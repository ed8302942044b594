"""What a round needs, whatever the shards are."""

from collections.abc import Callable, Iterable

from pyspark import SparkContext

# Faults of the data or the question, which another try would only repeat. They are brought to the
# driver and raised there. Any other exception fails the task, so that Spark retries it.
_LASTING = (ValueError, TypeError, KeyError, MemoryError, FileNotFoundError, PermissionError)

Reply = bytes | Exception


def reply_of(serve: Callable[[], bytes]) -> Reply:
    """On an executor."""
    try:
        return serve()
    except _LASTING as fault:
        return fault


def unwrapped(replies: Iterable[Reply]) -> list[bytes]:
    """On the driver."""
    sound = []
    for reply in replies:
        if isinstance(reply, Exception):
            raise reply
        sound.append(reply)
    return sound


def usual_count(context: SparkContext) -> int:
    """One shard for each core. On random values, each further shard adds half a round."""
    return max(2, context.defaultParallelism)
