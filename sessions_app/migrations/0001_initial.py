import uuid

import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("accounts", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Attempt",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("number", models.PositiveSmallIntegerField()),
                (
                    "platform",
                    models.CharField(
                        choices=[("ios", "iOS"), ("android", "Android"), ("other", "Other")],
                        max_length=20,
                    ),
                ),
                ("consented_at", models.DateTimeField()),
                (
                    "camera",
                    models.CharField(
                        choices=[("user", "User"), ("environment", "Environment")], max_length=20
                    ),
                ),
                ("prompts", models.JSONField()),
                ("duration_ms", models.PositiveIntegerField()),
                ("sample", models.CharField(blank=True, max_length=20)),
                ("started_at", models.DateTimeField()),
                ("sealed_at", models.DateTimeField(null=True)),
                ("uploaded_at", models.DateTimeField(null=True)),
                ("ended_at", models.DateTimeField(null=True)),
                ("video_sha256", models.CharField(blank=True, max_length=64)),
                ("imu_sha256", models.CharField(blank=True, max_length=64)),
                ("video_key", models.CharField(blank=True, max_length=255)),
                ("imu_key", models.CharField(blank=True, max_length=255)),
                ("optical_flow_key", models.CharField(blank=True, max_length=255)),
                ("best_frame_key", models.CharField(blank=True, max_length=255)),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("analyzing", "Analyzing"),
                            ("pass", "Pass"),
                            ("fail", "Fail"),
                            ("inconclusive", "Inconclusive"),
                            ("abandoned", "Abandoned"),
                        ],
                        default="open",
                        max_length=20,
                    ),
                ),
                ("cause", models.CharField(blank=True, max_length=50)),
                ("reasoning", models.TextField(blank=True)),
                ("report", models.JSONField(null=True)),
            ],
            options={
                "ordering": ["number"],
            },
        ),
        migrations.CreateModel(
            name="Fingerprint",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("stream", models.CharField(max_length=10)),
                ("signature", models.BinaryField()),
                (
                    "attempt",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="fingerprints",
                        to="sessions_app.attempt",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Session",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                (
                    "environment",
                    models.CharField(
                        choices=[("sandbox", "Sandbox"), ("production", "Production")],
                        max_length=20,
                    ),
                ),
                (
                    "subject",
                    models.CharField(
                        choices=[("face", "Face"), ("scene", "Scene")],
                        default="face",
                        max_length=20,
                    ),
                ),
                ("return_url", models.TextField()),
                ("metadata", models.JSONField(default=dict)),
                ("search_text", models.TextField()),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("idle", "Idle"),
                            ("baseline", "Baseline"),
                            ("pan", "Pan"),
                            ("return", "Return"),
                            ("analyzing", "Analyzing"),
                            ("complete", "Complete"),
                        ],
                        default="idle",
                        max_length=20,
                    ),
                ),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("pending", "Pending"),
                            ("success", "Success"),
                            ("failed", "Failed"),
                            ("timeout", "Timeout"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="pending",
                        max_length=20,
                    ),
                ),
                ("attempts_used", models.PositiveSmallIntegerField(default=0)),
                ("hint_code", models.CharField(blank=True, max_length=50)),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                ("expires_at", models.DateTimeField()),
                ("lapses_at", models.DateTimeField(null=True)),
                ("completed_at", models.DateTimeField(null=True)),
                ("verdict", models.CharField(blank=True, max_length=20)),
                ("reasoning", models.TextField(blank=True)),
                ("tier_1_score", models.PositiveSmallIntegerField(null=True)),
                ("tier_2_score", models.PositiveSmallIntegerField(null=True)),
                ("final_trust_score", models.PositiveSmallIntegerField(null=True)),
                ("correlation_value", models.FloatField(null=True)),
                ("video_key", models.CharField(blank=True, max_length=255)),
                ("imu_key", models.CharField(blank=True, max_length=255)),
                ("optical_flow_key", models.CharField(blank=True, max_length=255)),
                ("best_frame_key", models.CharField(blank=True, max_length=255)),
                (
                    "api_key",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="sessions",
                        to="accounts.apikey",
                    ),
                ),
                (
                    "result_attempt",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="sessions_app.attempt",
                    ),
                ),
                (
                    "tenant",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="sessions",
                        to="accounts.tenant",
                    ),
                ),
            ],
        ),
        migrations.AddField(
            model_name="attempt",
            name="session",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="attempts",
                to="sessions_app.session",
            ),
        ),
        migrations.CreateModel(
            name="TimelineEntry",
            fields=[
                ("id", models.BigAutoField(primary_key=True, serialize=False)),
                (
                    "event",
                    models.CharField(
                        choices=[
                            ("created", "Created"),
                            ("attempt_started", "Attempt Started"),
                            ("phase_changed", "Phase Changed"),
                            ("sealed", "Sealed"),
                            ("capture_accepted", "Capture Accepted"),
                            ("attempt_ended", "Attempt Ended"),
                            ("ended", "Ended"),
                        ],
                        max_length=30,
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("idle", "Idle"),
                            ("baseline", "Baseline"),
                            ("pan", "Pan"),
                            ("return", "Return"),
                            ("analyzing", "Analyzing"),
                            ("complete", "Complete"),
                        ],
                        max_length=20,
                    ),
                ),
                ("at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "attempt",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="sessions_app.attempt",
                    ),
                ),
                (
                    "session",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="timeline",
                        to="sessions_app.session",
                    ),
                ),
            ],
            options={
                "ordering": ["id"],
            },
        ),
        migrations.CreateModel(
            name="FingerprintWord",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "environment",
                    models.CharField(
                        choices=[("sandbox", "Sandbox"), ("production", "Production")],
                        max_length=20,
                    ),
                ),
                ("stream", models.CharField(max_length=10)),
                ("key", models.BigIntegerField()),
                ("tick", models.PositiveSmallIntegerField()),
                (
                    "fingerprint",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="words",
                        to="sessions_app.fingerprint",
                    ),
                ),
                (
                    "tenant",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="accounts.tenant",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(
                        fields=["tenant", "environment", "stream", "key"], name="word_lookup"
                    )
                ],
            },
        ),
        migrations.AddIndex(
            model_name="session",
            index=models.Index(fields=["tenant", "-created_at"], name="session_newest"),
        ),
        migrations.AddIndex(
            model_name="session",
            index=models.Index(
                condition=models.Q(("lapses_at__isnull", False)),
                fields=["lapses_at"],
                name="session_lapsing",
            ),
        ),
        migrations.AddConstraint(
            model_name="attempt",
            constraint=models.UniqueConstraint(
                fields=("session", "number"), name="one_attempt_per_number"
            ),
        ),
    ]
