-- Session n is the nth newest. Its dice come from a digest of n, so every run makes the same rows.
CREATE VIEW seeded AS
SELECT *,
    CASE WHEN n <= 20 THEN 'pending' WHEN fate < 80 THEN 'success' WHEN fate < 88 THEN 'failed'
        WHEN fate < 97 THEN 'timeout' ELSE 'cancelled' END AS status,
    CASE WHEN n <= 20 OR fate >= 88 THEN '' WHEN fate < 80 THEN 'pass'
        WHEN fate < 85 THEN 'fail' ELSE 'inconclusive' END AS verdict,
    CASE WHEN n <= 20 OR fate >= 88 THEN NULL WHEN fate < 80 THEN 70 + die % 31
        WHEN fate < 85 THEN die % 40 ELSE 40 + die % 30 END AS score,
    CASE WHEN n <= 20 OR fate >= 94 THEN 0 WHEN die % 9 = 0 THEN 2 ELSE 1 END AS attempts
FROM (
    SELECT n, id, {now} - n * (interval '364 days' / {sessions}) AS at,
        get_byte(uuid_send(id), 0) * 100 / 256 AS fate,
        get_byte(uuid_send(id), 1) * 256 + get_byte(uuid_send(id), 2) AS die
    FROM (SELECT n, md5(n::text)::uuid AS id FROM generate_series({sessions}, 1, -1) n OFFSET 0) ids
    OFFSET 0
) dice;

INSERT INTO sessions_app_session (
    id, tenant_id, environment, subject, return_url, metadata, search_text, quota_unit, state,
    status, attempts_used, hint_code, created_at, expires_at, lapses_at, completed_at, cancelled_by,
    result_attempt_id, verdict, reasoning, tier_1_score, tier_2_score, final_trust_score,
    correlation_value, decision, decided_at, captures_deleted_at,
    video_key, imu_key, optical_flow_key, best_frame_key
)
SELECT id, CASE WHEN n % 50 = 49 THEN {other}::uuid ELSE {tenant}::uuid END,
    CASE WHEN n % 200 = 7 THEN 'sandbox' ELSE 'production' END, 'face',
    'https://shop.example.com/verified',
    jsonb_build_object('user_id', 'u' || 1000000 + n, 'email', email, 'country', country, 'plan', plan),
    concat_ws(E'\n', id, replace(id::text, '-', ''), 'user_id u' || 1000000 + n, 'email ' || email,
        'country ' || country, 'plan ' || plan),
    '', CASE WHEN status = 'pending' THEN 'idle' ELSE 'complete' END, status, attempts, '', at,
    expires_at, CASE WHEN status = 'pending' THEN expires_at END,
    CASE WHEN status <> 'pending' THEN at END, CASE WHEN status = 'cancelled' THEN 'customer' ELSE '' END,
    CASE WHEN verdict <> '' THEN md5(n || '.' || attempts)::uuid END, verdict,
    CASE WHEN verdict <> '' THEN 'The picture and the motion sensors were compared.' ELSE '' END,
    score, score, score, score / 100.0,
    CASE WHEN verdict = '' THEN '' WHEN verdict = 'inconclusive' AND die % 10 = 0 THEN 'review'
        WHEN verdict = 'pass' THEN 'approved' ELSE 'declined' END,
    CASE WHEN verdict <> '' THEN at END, CASE WHEN status <> 'pending' THEN at END, '', '', '', ''
FROM (
    SELECT *,
        (ARRAY['anna', 'ben', 'chloe', 'dev', 'emeka', 'farah', 'goran', 'hana', 'ivan', 'jun'])[1 + die % 10]
            || '.' || (ARRAY['silva', 'okafor', 'meyer', 'tanaka', 'novak', 'haddad', 'smith', 'rossi',
                'kumar', 'larsen'])[1 + die / 10 % 10] || n || '@example.com' AS email,
        (ARRAY['de', 'fr', 'br', 'ng', 'in', 'jp', 'us'])[1 + die % 7] AS country,
        (ARRAY['basic', 'plus', 'business'])[1 + die / 7 % 3] AS plan,
        -- The open ones stay open for as long as the benchmark runs.
        CASE WHEN status = 'pending' THEN {now} + interval '1 day'
            ELSE at + interval '15 minutes' END AS expires_at
    FROM seeded OFFSET 0
) customers;

INSERT INTO sessions_app_attempt (
    id, session_id, number, platform, consented_at, camera, prompts, duration_ms, sample, started_at,
    sealed_at, uploaded_at, ended_at, video_sha256, imu_sha256, video_key, imu_key, optical_flow_key,
    best_frame_key, outcome, cause, reasoning, report
)
SELECT md5(n || '.' || number)::uuid, id, number,
    (ARRAY['ios', 'android', 'ios', 'android', 'other'])[1 + die / 3 % 5], at, 'user', '[]', 6000, '',
    at, CASE WHEN outcome <> 'abandoned' THEN at END, CASE WHEN outcome <> 'abandoned' THEN at END,
    at, '', '', '', '', '', '', outcome,
    CASE outcome WHEN 'inconclusive' THEN 'too_dark' WHEN 'abandoned' THEN 'expired' ELSE '' END, '',
    CASE WHEN outcome = 'fail' THEN ({failing}::jsonb[])[1 + die % 3]
        WHEN outcome <> 'abandoned' THEN {passing}::jsonb END
FROM (
    SELECT *, CASE WHEN verdict = '' THEN 'abandoned' WHEN number < attempts THEN 'inconclusive'
        ELSE verdict END AS outcome
    FROM seeded, generate_series(1, attempts) number
) tried;

DROP VIEW seeded;
