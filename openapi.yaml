openapi: 3.0.4
info:
  title: MatchingService
  description: "Chooses which place each opted-in blood donor hears about, each day.\n\nPress **Authorize** and paste a key. Then load recipients and donors, call `POST /match/today`, send the\nnotifications, report actions to `POST /feedback`, and watch `GET /metrics/fairness`.\n\nUntil you train or upload a model, weights come from a starter model that was made from synthetic data and has seen no real donor.\n\nErrors are RFC 9457 problem details. Bad input changes nothing, and every write is safe to retry."
  version: '1'
servers:
  - url: /
paths:
  /donors:
    get:
      tags:
        - Donors
      summary: List donors
      description: 'Roles: pipeline, admin.'
      operationId: ListDonors
      parameters:
        - name: region
          in: query
          description: Only this region's.
          schema:
            type: string
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DonorPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/donors/{id}':
    get:
      tags:
        - Donors
      summary: Read a donor
      description: 'Roles: pipeline, admin.'
      operationId: GetDonor
      parameters:
        - name: id
          in: path
          description: The donor's id.
          required: true
          schema:
            type: string
          example: donor-1
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Donor'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    put:
      tags:
        - Donors
      summary: Create or replace a donor
      description: "An opt-out, the history and the place in the cycle survive. A pause or a donation cancels today's unsent notification.\n\nRoles: pipeline, admin."
      operationId: PutDonor
      parameters:
        - name: id
          in: path
          description: Your own id for the donor.
          required: true
          schema:
            type: string
          example: donor-1
      requestBody:
        content:
          application/json:
            schema:
              allOf:
                - $ref: '#/components/schemas/DonorBody'
              description: A donor. The service holds no names or contact details.
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Donor'
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Donor'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    delete:
      tags:
        - Donors
      summary: Erase a donor
      description: "Removes the donor with their notifications, features and feedback, and keeps the aggregates. Only a salted hash\nof the id stays, so that an opt-out and the K-day limit still hold if the id is imported again.\n\nRoles: pipeline, admin."
      operationId: EraseDonor
      parameters:
        - name: id
          in: path
          description: The donor's id. An unknown one is no error.
          required: true
          schema:
            type: string
          example: donor-1
      responses:
        '204':
          description: No Content
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/donors/{id}/opt-out':
    post:
      tags:
        - Donors
      summary: Opt a donor out
      description: "Cancels today's notification if it has not been sent. No PUT and no import ends an opt-out.\n\nRoles: pipeline, admin."
      operationId: OptOut
      parameters:
        - name: id
          in: path
          description: The donor's id.
          required: true
          schema:
            type: string
          example: donor-1
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Donor'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/donors/{id}/opt-in':
    post:
      tags:
        - Donors
      summary: Opt a donor in again
      description: 'Roles: pipeline, admin.'
      operationId: OptIn
      parameters:
        - name: id
          in: path
          description: The donor's id.
          required: true
          schema:
            type: string
          example: donor-1
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Donor'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/donors/{id}/candidates':
    get:
      tags:
        - Donors
      summary: 'See a donor''s edges, and why they are or are not due'
      description: "The compatible recipients in range, best first. A donor who is not due is scored as on their next due day.\n\nRoles: pipeline, admin."
      operationId: GetCandidates
      parameters:
        - name: id
          in: path
          description: The donor's id.
          required: true
          schema:
            type: string
          example: donor-1
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Candidates'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /feedback:
    post:
      tags:
        - Feedback
      summary: Report meaningful actions
      description: "A notification counts as one meaningful action, however many arrive and however late. Take the id from\n`POST /match/today`: one that no run gave out is a 404, and nothing of its batch is stored.\n\nRoles: pipeline, admin."
      operationId: PostFeedback
      requestBody:
        content:
          application/json:
            schema:
              oneOf:
                - $ref: '#/components/schemas/FeedbackBody'
                - type: array
                  items:
                    $ref: '#/components/schemas/FeedbackBody'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FeedbackResult'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    get:
      tags:
        - Feedback
      summary: List feedback
      description: "In the order of the notifications' dates.\n\nRoles: pipeline, admin."
      operationId: ListFeedback
      parameters:
        - name: notificationId
          in: query
          description: Only this notification's.
          schema:
            type: string
            format: uuid
        - name: donorId
          in: query
          description: Only this donor's.
          schema:
            type: string
        - name: region
          in: query
          description: Only this region's.
          schema:
            type: string
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FeedbackPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /health/live:
    get:
      tags:
        - Health
      summary: Whether the process is up
      operationId: GetLiveness
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security: [ ]
  /health/ready:
    get:
      tags:
        - Health
      summary: Whether the database answers
      operationId: GetReadiness
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Health'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security: [ ]
  /match/today:
    post:
      tags:
        - Matching
      summary: Run today's match and get the notifications
      description: "Runs each region's local today, unless it has run: calling again gives the same notifications. One region's\nfailure does not hold up the others, so check each run's `status`.\n\nRoles: pipeline, admin."
      operationId: MatchToday
      parameters:
        - name: region
          in: query
          description: Only this region; all unless given.
          schema:
            type: string
        - name: wait
          in: query
          description: 'Seconds to wait for the runs: 60 unless given, and at most 600.'
          schema:
            type: number
            format: double
        - name: dryRun
          in: query
          description: Preview the day and store nothing. Its notifications have no ids and no further pages.
          schema:
            type: boolean
        - name: limit
          in: query
          description: 'Notifications on the first page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: The runs have ended. The page's cursor continues at `GET /notifications`.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MatchResult'
        '202':
          description: 'A run is still going. Call again, or follow `Location`.'
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MatchPending'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /match/runs:
    get:
      tags:
        - Matching
      summary: 'List runs, latest date first'
      description: 'Roles: viewer, pipeline, admin.'
      operationId: ListRuns
      parameters:
        - name: region
          in: query
          description: Only this region's.
          schema:
            type: string
        - name: date
          in: query
          description: Only this local date's.
          schema:
            type: string
            format: date
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RunPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/match/runs/{id}':
    get:
      tags:
        - Matching
      summary: 'Read a run, with its progress'
      description: 'Roles: viewer, pipeline, admin.'
      operationId: GetRun
      parameters:
        - name: id
          in: path
          description: The run's id.
          required: true
          schema:
            type: string
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Run'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /metrics/fairness:
    get:
      tags:
        - Metrics
      summary: How evenly recipients are served
      description: 'Roles: viewer, admin.'
      operationId: GetFairness
      parameters:
        - name: region
          in: query
          description: '`default` unless given.'
          schema:
            type: string
        - name: from
          in: query
          description: 'The first date; unless given, the start of the period that holds `to`.'
          schema:
            type: string
            format: date
        - name: to
          in: query
          description: 'The last date; unless given, the end of the current period.'
          schema:
            type: string
            format: date
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FairnessReport'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /metrics/actions:
    get:
      tags:
        - Metrics
      summary: How often notifications lead to action
      description: 'Roles: viewer, admin.'
      operationId: GetActions
      parameters:
        - name: region
          in: query
          description: All regions unless given.
          schema:
            type: string
        - name: from
          in: query
          description: The first date of notification; the beginning unless given.
          schema:
            type: string
            format: date
        - name: to
          in: query
          description: The last date of notification; the latest unless given.
          schema:
            type: string
            format: date
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ActionReport'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /notifications:
    get:
      tags:
        - Notifications
      summary: List notifications
      description: "Oldest run first. Paging neither skips nor repeats while runs are being written, and a cursor keeps its list's filters.\n\nRoles: pipeline, admin."
      operationId: ListNotifications
      parameters:
        - name: date
          in: query
          description: Only this local date's.
          schema:
            type: string
            format: date
        - name: region
          in: query
          description: Only this region's.
          schema:
            type: string
        - name: donorId
          in: query
          description: Only this donor's.
          schema:
            type: string
        - name: recipientId
          in: query
          description: Only those about this recipient.
          schema:
            type: string
        - name: status
          in: query
          description: '`chosen`, `sent`, `failed` or `cancelled`. Cancelled ones are listed only when asked for here.'
          schema:
            type: string
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NotificationPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /notifications/export:
    get:
      tags:
        - Notifications
      summary: Export notifications as CSV
      description: "The whole list, in UTF-8. A cell that a spreadsheet would take for a formula starts with an apostrophe.\n\nRoles: pipeline, admin."
      operationId: ExportNotifications
      parameters:
        - name: date
          in: query
          description: Only this local date's.
          schema:
            type: string
            format: date
        - name: region
          in: query
          description: Only this region's.
          schema:
            type: string
        - name: donorId
          in: query
          description: Only this donor's.
          schema:
            type: string
        - name: recipientId
          in: query
          description: Only those about this recipient.
          schema:
            type: string
        - name: status
          in: query
          description: '`chosen`, `sent`, `failed` or `cancelled`. Cancelled ones are listed only when asked for here.'
          schema:
            type: string
      responses:
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '200':
          description: OK
          content:
            text/csv:
              schema:
                type: string
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /notifications/claim:
    post:
      tags:
        - Notifications
      summary: Claim unsent notifications
      description: "Leases today's unsent notifications that no other caller holds. One that is not acked before its lease ends is\noffered again under the same id, until the region's day ends. An empty list means none is free now.\n\nRoles: pipeline, admin."
      operationId: ClaimNotifications
      requestBody:
        content:
          application/json:
            schema:
              allOf:
                - $ref: '#/components/schemas/ClaimBody'
              description: 'How much to claim, and for how long.'
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Claim'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /notifications/ack:
    post:
      tags:
        - Notifications
      summary: Report notifications as sent or failed
      description: "`failed` means that the donor surely did not get it: it frees them from the K-day limit. `sent` is final,\n            and is taken even after a failure or a cancellation, since it says what happened.\n\nRoles: pipeline, admin."
      operationId: AckNotifications
      requestBody:
        content:
          application/json:
            schema:
              type: array
              items:
                $ref: '#/components/schemas/Ack'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AckResult'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /recipients:
    get:
      tags:
        - Recipients
      summary: List recipients
      description: 'Roles: viewer, pipeline, admin.'
      operationId: ListRecipients
      parameters:
        - name: region
          in: query
          description: Only this region's.
          schema:
            type: string
        - name: includeRetired
          in: query
          description: Whether to list retired ones too.
          schema:
            type: boolean
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RecipientPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/recipients/{id}':
    get:
      tags:
        - Recipients
      summary: Read a recipient
      description: 'Roles: viewer, pipeline, admin.'
      operationId: GetRecipient
      parameters:
        - name: id
          in: path
          description: The recipient's id.
          required: true
          schema:
            type: string
          example: bank-1
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Recipient'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    put:
      tags:
        - Recipients
      summary: Create or replace a recipient
      description: 'Roles: pipeline, admin.'
      operationId: PutRecipient
      parameters:
        - name: id
          in: path
          description: Your own id for the recipient.
          required: true
          schema:
            type: string
          example: bank-1
      requestBody:
        content:
          application/json:
            schema:
              allOf:
                - $ref: '#/components/schemas/RecipientBody'
              description: A place to give.
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Recipient'
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Recipient'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    delete:
      tags:
        - Recipients
      summary: Retire a recipient
      description: "It gets no donors from the next run on, and keeps its history.\n\nRoles: pipeline, admin."
      operationId: RetireRecipient
      parameters:
        - name: id
          in: path
          description: The recipient's id.
          required: true
          schema:
            type: string
          example: bank-1
      responses:
        '204':
          description: No Content
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/recipients/{id}/availability':
    get:
      tags:
        - Recipients
      summary: List a recipient's forecasts and realizations
      description: 'Roles: pipeline, admin.'
      operationId: ListAvailability
      parameters:
        - name: id
          in: path
          description: The recipient's id.
          required: true
          schema:
            type: string
          example: bank-1
        - name: from
          in: query
          description: The first date.
          schema:
            type: string
            format: date
        - name: to
          in: query
          description: The last date.
          schema:
            type: string
            format: date
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AvailabilityEntryPage'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    put:
      tags:
        - Recipients
      summary: Record forecasts and realizations
      description: "Other dates stay as they are, and so does a field that is left out, so a realization does not erase its forecast.\nAn entry with neither field clears its date. Answers the named dates as they now stand.\n\nRoles: pipeline, admin."
      operationId: PutAvailability
      parameters:
        - name: id
          in: path
          description: The recipient's id.
          required: true
          schema:
            type: string
          example: bank-1
      requestBody:
        content:
          application/json:
            schema:
              type: array
              items:
                $ref: '#/components/schemas/AvailabilityEntry'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/AvailabilityEntryPage'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /regions:
    get:
      tags:
        - Regions
      summary: List regions
      description: 'Roles: viewer, pipeline, admin.'
      operationId: ListRegions
      parameters:
        - name: cursor
          in: query
          description: The `next` of the page before.
          schema:
            type: string
        - name: limit
          in: query
          description: 'Items a page: 1,000 unless given, and at most 10,000.'
          schema:
            type: integer
            format: int32
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RegionPage'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  '/regions/{id}':
    get:
      tags:
        - Regions
      summary: Read a region
      description: 'Roles: viewer, pipeline, admin.'
      operationId: GetRegion
      parameters:
        - name: id
          in: path
          description: The region's id.
          required: true
          schema:
            type: string
          example: default
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Region'
        '404':
          description: Not Found
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    put:
      tags:
        - Regions
      summary: Create a region or replace its settings
      description: "Changes take effect at the next run. The K-day limit holds through all of them.\n\nRoles: admin."
      operationId: PutRegion
      parameters:
        - name: id
          in: path
          description: Your own id for the region. `default` always exists.
          required: true
          schema:
            type: string
          example: pune
      requestBody:
        content:
          application/json:
            schema:
              allOf:
                - $ref: '#/components/schemas/RegionBody'
              description: A region's settings. One that is left out goes back to its default.
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Region'
        '201':
          description: Created
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Region'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/HttpValidationProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
  /sandbox/clock:
    get:
      tags:
        - Sandbox
      summary: Read the sandbox clock
      description: "Exists only under `--sandbox`.\n\nRoles: viewer, pipeline, admin."
      operationId: GetClock
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Clock'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
    put:
      tags:
        - Sandbox
      summary: Set the sandbox clock
      description: "Exists only under `--sandbox`. The clock stands still until it is set again, leases included.\n\nRoles: admin."
      operationId: PutClock
      requestBody:
        content:
          application/json:
            schema:
              allOf:
                - $ref: '#/components/schemas/ClockBody'
        required: true
      responses:
        '200':
          description: OK
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Clock'
        '400':
          description: Bad Request
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '503':
          description: The database cannot be reached. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '401':
          description: No valid key.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '403':
          description: The key's role may not call this.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
        '429':
          description: Too many requests. Retry after `Retry-After` seconds.
          content:
            application/problem+json:
              schema:
                $ref: '#/components/schemas/ProblemDetails'
      security:
        - bearer: [ ]
components:
  schemas:
    Ack:
      required:
        - id
        - status
      type: object
      properties:
        id:
          type: string
          format: uuid
        status:
          allOf:
            - $ref: '#/components/schemas/AckStatus'
          description: Whether the donor got the notification.
      description: What became of one notification.
    AckResult:
      required:
        - erased
        - unchanged
        - updated
      type: object
      properties:
        updated:
          type: integer
          format: int32
        unchanged:
          type: integer
          description: 'Repeats, and failures of notifications that were already sent or cancelled.'
          format: int32
        erased:
          type: integer
          description: Notifications that erasure or retention has removed.
          format: int32
      description: What a batch of acks did.
    AckStatus:
      enum:
        - sent
        - failed
      type: string
      description: Whether the donor got the notification.
    ActionRate:
      required:
        - meaningfulActions
        - notifications
      type: object
      properties:
        notifications:
          type: integer
          format: int64
        meaningfulActions:
          type: integer
          format: int64
        rate:
          type: number
          description: Null with no notifications.
          format: double
          nullable: true
          readOnly: true
        low:
          type: number
          description: The lower end of the 95% Wilson interval.
          format: double
          nullable: true
          readOnly: true
        high:
          type: number
          description: The upper end of the 95% Wilson interval.
          format: double
          nullable: true
          readOnly: true
      description: How often notifications led to a meaningful action. Failed and cancelled ones are left out.
    ActionReport:
      required:
        - meaningfulActions
        - notifications
      type: object
      properties:
        notifications:
          type: integer
          format: int64
        meaningfulActions:
          type: integer
          format: int64
        rate:
          type: number
          description: Null with no notifications.
          format: double
          nullable: true
          readOnly: true
        low:
          type: number
          description: The lower end of the 95% Wilson interval.
          format: double
          nullable: true
          readOnly: true
        high:
          type: number
          description: The upper end of the 95% Wilson interval.
          format: double
          nullable: true
          readOnly: true
        oneRecipient:
          allOf:
            - $ref: '#/components/schemas/ActionRate'
          description: 'The paper''s 1R: donors with one open recipient, for whom no policy makes a difference.'
          nullable: true
          readOnly: true
        manyRecipients:
          allOf:
            - $ref: '#/components/schemas/ActionRate'
          description: 'The paper''s +2R: donors with a choice.'
          nullable: true
          readOnly: true
        daily:
          type: array
          items:
            $ref: '#/components/schemas/DailyActionRate'
          nullable: true
          readOnly: true
      description: 'The rate in total, by the number of recipients that donors had open, and by day.'
    AvailabilityEntry:
      required:
        - date
      type: object
      properties:
        date:
          type: string
          format: date
          example: '2030-03-01'
        probability:
          type: number
          description: 'The forecast: the chance of being open. Plans use it.'
          format: double
          nullable: true
          example: 0.9
        available:
          type: boolean
          description: 'The realization: whether it really is open. It decides the day''s run.'
          nullable: true
      description: One recipient's availability on one day.
    AvailabilityEntryPage:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/AvailabilityEntry'
          nullable: true
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    Candidate:
      required:
        - available
        - distanceKm
        - weight
      type: object
      properties:
        recipientId:
          type: string
          nullable: true
        distanceKm:
          type: number
          format: double
        weight:
          type: number
          description: The model's chance of a meaningful action.
          format: double
        available:
          type: boolean
          description: Whether the recipient is open today.
        price:
          type: number
          description: The recipient's price in the latest `priced` plan; null under other policies.
          format: double
          nullable: true
        score:
          type: number
          description: 'Price × weight, by which `priced` ranks the open recipients.'
          format: double
          nullable: true
      description: One edge.
    Candidates:
      required:
        - date
        - due
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Candidate'
          nullable: true
        next:
          type: string
          description: 'Always null: the list is whole.'
          nullable: true
        date:
          type: string
          format: date
        due:
          type: boolean
        reason:
          type: string
          description: '`due`, `notDue`, `optedOut`, `paused`, `donationInterval` or `notifiedRecently`.'
          nullable: true
        nextDueOn:
          type: string
          description: Null for a donor who has opted out.
          format: date
          nullable: true
        arm:
          type: string
          nullable: true
        modelId:
          type: string
          nullable: true
      description: A donor's edges today.
    Claim:
      required:
        - leasedUntil
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Notification'
          nullable: true
        leasedUntil:
          type: string
          format: date-time
      description: Notifications that are yours to send until the lease ends.
    ClaimBody:
      type: object
      properties:
        limit:
          type: integer
          description: '100 unless given, and at most 10,000.'
          format: int32
        leaseSeconds:
          type: integer
          description: '300 unless given, and at most a day.'
          format: int32
        region:
          type: string
          description: Only this region's; all unless given.
          nullable: true
      description: 'How much to claim, and for how long.'
    Clock:
      required:
        - now
      type: object
      properties:
        now:
          type: string
          format: date-time
    ClockBody:
      required:
        - now
      type: object
      properties:
        now:
          type: string
          description: 'With no offset, it is read in the default region''s zone.'
          format: date-time
          example: '2030-03-01T06:00:00Z'
    DailyActionRate:
      required:
        - date
        - meaningfulActions
        - notifications
      type: object
      properties:
        notifications:
          type: integer
          format: int64
        meaningfulActions:
          type: integer
          format: int64
        rate:
          type: number
          description: Null with no notifications.
          format: double
          nullable: true
          readOnly: true
        low:
          type: number
          description: The lower end of the 95% Wilson interval.
          format: double
          nullable: true
          readOnly: true
        high:
          type: number
          description: The upper end of the 95% Wilson interval.
          format: double
          nullable: true
          readOnly: true
        date:
          type: string
          format: date
      description: 'The rate of one day''s notifications, whenever their actions arrived.'
    Donor:
      required:
        - id
        - latitude
        - longitude
      type: object
      properties:
        latitude:
          type: number
          format: double
        longitude:
          type: number
          format: double
        region:
          type: string
          description: '`default` unless given.'
          nullable: true
        bloodType:
          type: string
          description: An unknown group is compatible with every recipient.
          nullable: true
        optedIn:
          type: boolean
          description: 'False opts the donor out. True never ends an opt-out: only `POST /donors/{id}/opt-in` does.'
          nullable: true
        firstDay:
          type: string
          description: 'The first day on which the donor may be notified, which fixes their place in the K-day cycle. Kept if left out.'
          format: date
          nullable: true
        lastDonatedOn:
          type: string
          description: Starts the donation interval. Kept if left out; a later donation that feedback reported takes precedence.
          format: date
          nullable: true
        pausedUntil:
          type: string
          description: The last day of a pause. The donor can be notified from the day after.
          format: date
          nullable: true
        age:
          type: number
          format: double
          nullable: true
        city:
          type: string
          nullable: true
        friendCount:
          type: number
          format: double
          nullable: true
        hubViews30d:
          type: number
          description: Visits to your donation pages in the last 30 days.
          format: double
          nullable: true
        activeDays30d:
          type: number
          description: Days of the last 30 on which the donor used your app.
          format: double
          nullable: true
        joinedOn:
          type: string
          format: date
          nullable: true
        attributes:
          type: object
          additionalProperties:
            type: number
            format: double
          description: 'Extra numeric features, for your own models.'
          nullable: true
        id:
          type: string
          nullable: true
        lastNotifiedOn:
          type: string
          format: date
          nullable: true
        lastActionOn:
          type: string
          description: The day of the donor's last meaningful action.
          format: date
          nullable: true
      description: 'A donor, with what the service knows of their history.'
    DonorBody:
      required:
        - latitude
        - longitude
      type: object
      properties:
        latitude:
          type: number
          format: double
        longitude:
          type: number
          format: double
        region:
          type: string
          description: '`default` unless given.'
          nullable: true
        bloodType:
          type: string
          description: An unknown group is compatible with every recipient.
          nullable: true
        optedIn:
          type: boolean
          description: 'False opts the donor out. True never ends an opt-out: only `POST /donors/{id}/opt-in` does.'
          nullable: true
        firstDay:
          type: string
          description: 'The first day on which the donor may be notified, which fixes their place in the K-day cycle. Kept if left out.'
          format: date
          nullable: true
        lastDonatedOn:
          type: string
          description: Starts the donation interval. Kept if left out; a later donation that feedback reported takes precedence.
          format: date
          nullable: true
        pausedUntil:
          type: string
          description: The last day of a pause. The donor can be notified from the day after.
          format: date
          nullable: true
        age:
          type: number
          format: double
          nullable: true
        city:
          type: string
          nullable: true
        friendCount:
          type: number
          format: double
          nullable: true
        hubViews30d:
          type: number
          description: Visits to your donation pages in the last 30 days.
          format: double
          nullable: true
        activeDays30d:
          type: number
          description: Days of the last 30 on which the donor used your app.
          format: double
          nullable: true
        joinedOn:
          type: string
          format: date
          nullable: true
        attributes:
          type: object
          additionalProperties:
            type: number
            format: double
          description: 'Extra numeric features, for your own models.'
          nullable: true
      description: A donor. The service holds no names or contact details.
    DonorPage:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Donor'
          nullable: true
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    FairnessDay:
      required:
        - date
        - notifications
        - weight
      type: object
      properties:
        date:
          type: string
          format: date
        proportionality:
          type: number
          description: From the report's first day up to this one.
          format: double
          nullable: true
        floor:
          type: number
          description: From the report's first day up to this one.
          format: double
          nullable: true
        weight:
          type: number
          description: This day's alone.
          format: double
        notifications:
          type: integer
          description: This day's alone.
          format: int64
      description: One day of a fairness report.
    FairnessMode:
      enum:
        - proportional
        - floor
      type: string
      description: What γ asks for.
    FairnessReport:
      required:
        - from
        - to
        - weight
      type: object
      properties:
        region:
          type: string
          nullable: true
        from:
          type: string
          format: date
        to:
          type: string
          format: date
        policy:
          allOf:
            - $ref: '#/components/schemas/PolicyChoice'
          description: 'The region''s policy now, whose γ is the target.'
          nullable: true
        proportionality:
          type: number
          description: 'The paper''s Gamma: the least normalized weight over the greatest. Null with no data.'
          format: double
          nullable: true
        floor:
          type: number
          description: The least normalized weight. Null with no data.
          format: double
          nullable: true
        weight:
          type: number
          description: 'The expected number of meaningful actions, by the model.'
          format: double
        weightVsRand:
          type: number
          description: The weight over what `rand` would have matched.
          format: double
          nullable: true
        weightVsMax:
          type: number
          description: The weight over what `max` would have matched.
          format: double
          nullable: true
        daily:
          type: array
          items:
            $ref: '#/components/schemas/FairnessDay'
          nullable: true
        recipients:
          type: array
          items:
            $ref: '#/components/schemas/RecipientFairness'
          description: 'Least served first. Those owed nothing come last, and count toward neither fairness figure.'
          nullable: true
      description: How evenly a region's recipients were served over some days.
    Feedback:
      required:
        - action
        - notificationId
        - occurredAt
        - receivedAt
      type: object
      properties:
        notificationId:
          type: string
          format: uuid
        donorId:
          type: string
          nullable: true
        recipientId:
          type: string
          nullable: true
        region:
          type: string
          nullable: true
        action:
          allOf:
            - $ref: '#/components/schemas/FeedbackAction'
          description: What the donor did. `donation` also starts the donation interval.
        occurredAt:
          type: string
          format: date-time
        receivedAt:
          type: string
          format: date-time
      description: A stored action.
    FeedbackAction:
      enum:
        - reminder
        - call
        - appointment
        - share
        - donation
        - other
      type: string
      description: What the donor did. `donation` also starts the donation interval.
    FeedbackBody:
      required:
        - action
        - notificationId
      type: object
      properties:
        notificationId:
          type: string
          format: uuid
        action:
          allOf:
            - $ref: '#/components/schemas/FeedbackAction'
          description: What the donor did. `donation` also starts the donation interval.
        occurredAt:
          type: string
          description: Now unless given. With no offset it is read in the region's zone.
          format: date-time
          nullable: true
      description: An action that a donor took after a notification.
    FeedbackPage:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Feedback'
          nullable: true
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    FeedbackResult:
      required:
        - duplicates
        - erased
        - recorded
      type: object
      properties:
        recorded:
          type: integer
          format: int32
        duplicates:
          type: integer
          description: Actions that were already known.
          format: int32
        erased:
          type: integer
          description: Actions on notifications that erasure or retention has removed.
          format: int32
      description: What a batch of feedback did.
    Health:
      type: object
      properties:
        status:
          type: string
          nullable: true
    HttpValidationProblemDetails:
      type: object
      properties:
        type:
          type: string
          nullable: true
        title:
          type: string
          nullable: true
        status:
          type: integer
          format: int32
          nullable: true
        detail:
          type: string
          nullable: true
        instance:
          type: string
          nullable: true
        errors:
          type: object
          additionalProperties:
            type: array
            items:
              type: string
          nullable: true
    JobStatus:
      enum:
        - running
        - completed
        - failed
      type: string
      description: Where background work stands. Work that waits for a worker is `running`.
    MatchPending:
      type: object
      properties:
        runs:
          type: array
          items:
            $ref: '#/components/schemas/Run'
          nullable: true
      description: 'Today''s runs, of which at least one is still going.'
    MatchResult:
      type: object
      properties:
        runs:
          type: array
          items:
            $ref: '#/components/schemas/Run'
          nullable: true
        notifications:
          allOf:
            - $ref: '#/components/schemas/NotificationPage'
          description: One page of a list.
          nullable: true
      description: 'Today''s runs, and the first page of their notifications.'
    Notification:
      required:
        - candidates
        - date
        - distanceKm
        - meaningfulAction
        - status
        - weight
      type: object
      properties:
        id:
          type: string
          description: Use it as the idempotency key of your send. Null only in a dry run.
          format: uuid
          nullable: true
        date:
          type: string
          format: date
        region:
          type: string
          nullable: true
        donorId:
          type: string
          nullable: true
        recipientId:
          type: string
          nullable: true
        weight:
          type: number
          description: The model's chance of a meaningful action.
          format: double
        distanceKm:
          type: number
          format: double
        candidates:
          type: integer
          description: How many of the donor's recipients were open.
          format: int32
        propensity:
          type: number
          description: The chance that the policy made this choice; null where it is not known exactly.
          format: double
          nullable: true
        arm:
          type: string
          description: Null outside an experiment.
          nullable: true
        status:
          allOf:
            - $ref: '#/components/schemas/NotificationStatus'
          description: Where a notification stands. `sent` is final.
        meaningfulAction:
          type: boolean
      description: 'A donor, and the recipient to tell them about.'
    NotificationPage:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Notification'
          nullable: true
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    NotificationStatus:
      enum:
        - chosen
        - sent
        - failed
        - cancelled
      type: string
      description: Where a notification stands. `sent` is final.
    Period:
      required:
        - from
        - to
      type: object
      properties:
        from:
          type: string
          format: date
        to:
          type: string
          format: date
      description: 'The days over which fairness is planned and judged, both ends included.'
    PlanStatus:
      enum:
        - optimal
        - stopped
        - unreachable
        - fallback
      type: string
      description: 'How planning ended, from best to worst.'
    PlanSummary:
      required:
        - donors
        - from
        - sampled
        - seconds
        - status
        - to
      type: object
      properties:
        status:
          allOf:
            - $ref: '#/components/schemas/PlanStatus'
          description: "`optimal`; `stopped` at a limit; `unreachable` where no policy can meet γ; or `fallback` where\n            `randmax` played instead."
        from:
          type: string
          description: The day it was made.
          format: date
        to:
          type: string
          description: The last day it covers.
          format: date
        objective:
          type: number
          description: 'The expected weight of those days, before any α. Null for a fallback.'
          format: double
          nullable: true
        bound:
          type: number
          description: No solution has a greater objective. Null for a fallback.
          format: double
          nullable: true
        worstViolation:
          type: number
          description: How far expected fairness falls short of γ.
          format: double
          nullable: true
        binding:
          type: array
          items:
            type: string
          description: 'The recipients whose fairness holds the objective down, or puts γ out of reach.'
          nullable: true
        alpha:
          type: number
          format: double
          nullable: true
        sampled:
          type: boolean
          description: 'Whether it was made on a sample of the donors, which makes its figures estimates.'
        donors:
          type: integer
          description: How many donors it was made on.
          format: int32
        seconds:
          type: number
          format: double
        warnings:
          type: array
          items:
            type: string
          nullable: true
      description: 'What a plan promises, and how good it is known to be.'
    PolicyChoice:
      required:
        - name
      type: object
      properties:
        name:
          allOf:
            - $ref: '#/components/schemas/PolicyName'
          description: The rule that picks each donor's recipient.
          example: priced
        gamma:
          type: number
          description: 'How much fairness to ask for, from 0 to 1; 0.8 unless given. `rand` and `max` have none.'
          format: double
          nullable: true
          example: 0.8
        alpha:
          description: 'For `nadaplp`: a number above 0 and at most 1, "1/D" or "1/(2D)". The largest valid one unless given.'
        fairness:
          allOf:
            - $ref: '#/components/schemas/FairnessMode'
          description: For `priced`; `proportional` unless given.
          nullable: true
      description: A policy and its settings.
    PolicyName:
      enum:
        - rand
        - max
        - randmax
        - nadaplp
        - nadapopt
        - adaptmatch
        - priced
        - opt
      type: string
      description: The rule that picks each donor's recipient.
    ProblemDetails:
      type: object
      properties:
        type:
          type: string
          nullable: true
        title:
          type: string
          nullable: true
        status:
          type: integer
          format: int32
          nullable: true
        detail:
          type: string
          nullable: true
        instance:
          type: string
          nullable: true
    Recipient:
      required:
        - id
        - latitude
        - longitude
        - retired
      type: object
      properties:
        latitude:
          type: number
          format: double
        longitude:
          type: number
          format: double
        name:
          type: string
          nullable: true
        region:
          type: string
          description: '`default` unless given.'
          nullable: true
        kind:
          allOf:
            - $ref: '#/components/schemas/RecipientKind'
          description: '`static`, the default, is open unless recorded as closed. `event` is closed unless recorded as open.'
          nullable: true
        bloodTypes:
          type: array
          items:
            type: string
            description: 'An ABO/Rh group. The numbers are stored, so they never change.'
          description: The patients' groups. Donors who can give to any of them are matched; empty means every donor.
          nullable: true
        priority:
          type: number
          description: Multiplies the share that fairness owes this recipient; 1 unless given.
          format: double
          nullable: true
        attributes:
          type: object
          additionalProperties:
            type: number
            format: double
          description: 'Extra numeric features, for your own models.'
          nullable: true
        id:
          type: string
          nullable: true
        retired:
          type: boolean
          description: A retired recipient gets no donors and keeps its history. A PUT brings it back.
      description: 'A place to give, as it is stored.'
    RecipientBody:
      required:
        - latitude
        - longitude
      type: object
      properties:
        latitude:
          type: number
          format: double
        longitude:
          type: number
          format: double
        name:
          type: string
          nullable: true
        region:
          type: string
          description: '`default` unless given.'
          nullable: true
        kind:
          allOf:
            - $ref: '#/components/schemas/RecipientKind'
          description: '`static`, the default, is open unless recorded as closed. `event` is closed unless recorded as open.'
          nullable: true
        bloodTypes:
          type: array
          items:
            type: string
            description: 'An ABO/Rh group. The numbers are stored, so they never change.'
          description: The patients' groups. Donors who can give to any of them are matched; empty means every donor.
          nullable: true
        priority:
          type: number
          description: Multiplies the share that fairness owes this recipient; 1 unless given.
          format: double
          nullable: true
        attributes:
          type: object
          additionalProperties:
            type: number
            format: double
          description: 'Extra numeric features, for your own models.'
          nullable: true
      description: A place to give.
    RecipientFairness:
      required:
        - meaningfulActions
        - normalization
        - notifications
        - retired
        - weight
      type: object
      properties:
        id:
          type: string
          nullable: true
        name:
          type: string
          nullable: true
        weight:
          type: number
          description: 'Y_v: the weight matched to it.'
          format: double
        normalization:
          type: number
          description: 'm_v: what `rand` would have matched to it on the days it was open, times its priority.'
          format: double
        normalized:
          type: number
          description: Y_v / m_v; null where m_v is 0.
          format: double
          nullable: true
        notifications:
          type: integer
          description: 'Those matched, whatever became of them.'
          format: int64
        meaningfulActions:
          type: integer
          format: int64
        price:
          type: number
          description: Its price in the latest `priced` plan. Above 1 means that the plan is steering donors toward it.
          format: double
          nullable: true
        retired:
          type: boolean
      description: 'What one recipient got, against what it was owed.'
    RecipientKind:
      enum:
        - static
        - event
      type: string
      description: Whether a recipient is open on a day for which nothing is recorded.
    RecipientPage:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Recipient'
          nullable: true
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    Region:
      required:
        - id
        - period
        - today
      type: object
      properties:
        timeZone:
          type: string
          description: The IANA zone whose calendar decides what "today" is; UTC unless given.
          nullable: true
        runAt:
          pattern: ^\d\d?:\d\d$
          type: string
          description: The local time of the daily run; 06:00 unless given.
        k:
          type: integer
          description: The least number of days between two notifications of a donor; 14 unless given.
          format: int32
        radiusKm:
          type: number
          description: How far a recipient may be from a donor; 15 unless given.
          format: double
        timing:
          allOf:
            - $ref: '#/components/schemas/Timing'
          description: '`fixed`, the default, gives each donor one day in K. `flexible` lets the policy choose the day.'
        periodDays:
          type: integer
          description: The days over which fairness is planned and judged; 28 unless given.
          format: int32
        donationIntervalDays:
          type: integer
          description: The days after a donation in which a donor is not notified; 56 unless given.
          format: int32
        policy:
          allOf:
            - $ref: '#/components/schemas/PolicyChoice'
          description: '`priced`, proportional, at γ = 0.8 unless given.'
          nullable: true
        id:
          type: string
          nullable: true
        today:
          type: string
          description: The date in the region's zone.
          format: date
        period:
          allOf:
            - $ref: '#/components/schemas/Period'
          description: The current period. Periods follow one another from the first run that had donors.
          nullable: true
      description: 'A region, and where it stands in time.'
    RegionBody:
      type: object
      properties:
        timeZone:
          type: string
          description: The IANA zone whose calendar decides what "today" is; UTC unless given.
          nullable: true
        runAt:
          pattern: ^\d\d?:\d\d$
          type: string
          description: The local time of the daily run; 06:00 unless given.
        k:
          type: integer
          description: The least number of days between two notifications of a donor; 14 unless given.
          format: int32
        radiusKm:
          type: number
          description: How far a recipient may be from a donor; 15 unless given.
          format: double
        timing:
          allOf:
            - $ref: '#/components/schemas/Timing'
          description: '`fixed`, the default, gives each donor one day in K. `flexible` lets the policy choose the day.'
        periodDays:
          type: integer
          description: The days over which fairness is planned and judged; 28 unless given.
          format: int32
        donationIntervalDays:
          type: integer
          description: The days after a donation in which a donor is not notified; 56 unless given.
          format: int32
        policy:
          allOf:
            - $ref: '#/components/schemas/PolicyChoice'
          description: '`priced`, proportional, at γ = 0.8 unless given.'
          nullable: true
      description: A region's settings. One that is left out goes back to its default.
    RegionPage:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Region'
          nullable: true
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    Run:
      required:
        - attempts
        - date
        - dryRun
        - id
        - notified
        - progress
        - stage
        - startedAt
        - status
      type: object
      properties:
        id:
          type: string
          format: uuid
        region:
          type: string
          nullable: true
        date:
          type: string
          format: date
        status:
          allOf:
            - $ref: '#/components/schemas/JobStatus'
          description: Where background work stands. Work that waits for a worker is `running`.
        summary:
          type: string
          description: 'The counts in plain words, once the run has completed.'
          nullable: true
        policy:
          allOf:
            - $ref: '#/components/schemas/PolicyChoice'
          description: 'The region''s policy. During an experiment, each arm plays its own.'
          nullable: true
        modelId:
          type: string
          nullable: true
        notified:
          type: integer
          description: 'The notifications made, those cancelled or failed since included.'
          format: int32
        skipped:
          allOf:
            - $ref: '#/components/schemas/SkipCounts'
          description: 'Why donors got no notification. With those notified, the counts add up to the region''s donors.'
          nullable: true
        plan:
          allOf:
            - $ref: '#/components/schemas/PlanSummary'
          description: 'Null for a policy that plans nothing, and during an experiment.'
          nullable: true
        experimentId:
          type: string
          nullable: true
        arms:
          type: array
          items:
            $ref: '#/components/schemas/RunArm'
          description: Empty outside an experiment.
          nullable: true
        warnings:
          type: array
          items:
            type: string
          nullable: true
        error:
          type: string
          description: Why a failed run failed. Calling `POST /match/today` again retries it.
          nullable: true
        stage:
          allOf:
            - $ref: '#/components/schemas/RunStage'
          description: What a run is doing.
        progress:
          type: number
          description: From 0 to 1.
          format: double
        stageSeconds:
          type: object
          additionalProperties:
            type: number
            format: double
          nullable: true
        attempts:
          type: integer
          format: int32
        startedAt:
          type: string
          format: date-time
        finishedAt:
          type: string
          format: date-time
          nullable: true
        dryRun:
          type: boolean
          description: 'True for a preview, of which nothing was stored.'
      description: One region's match for one local date.
    RunArm:
      required:
        - notified
      type: object
      properties:
        name:
          type: string
          nullable: true
        policy:
          allOf:
            - $ref: '#/components/schemas/PolicyChoice'
          description: A policy and its settings.
          nullable: true
        notified:
          type: integer
          format: int32
        plan:
          allOf:
            - $ref: '#/components/schemas/PlanSummary'
          description: 'What a plan promises, and how good it is known to be.'
          nullable: true
      description: One experiment arm's part of a run.
    RunPage:
      type: object
      properties:
        items:
          type: array
          items:
            $ref: '#/components/schemas/Run'
          nullable: true
        next:
          type: string
          description: Pass it as `cursor` for the next page; null on the last.
          nullable: true
      description: One page of a list.
    RunStage:
      enum:
        - queued
        - load
        - plan
        - match
        - commit
        - done
      type: string
      description: What a run is doing.
    SkipCounts:
      type: object
      properties:
        notDue:
          type: integer
          description: 'Their turn is on another day of the K-day cycle, or their first day is still to come.'
          format: int32
        optedOut:
          type: integer
          format: int32
        paused:
          type: integer
          format: int32
        donationInterval:
          type: integer
          description: They gave too recently.
          format: int32
        notifiedRecently:
          type: integer
          description: They were notified fewer than K days ago.
          format: int32
        noRecipientInRange:
          type: integer
          format: int32
        noCompatibleRecipient:
          type: integer
          description: No recipient in range can use their blood group.
          format: int32
        noOpenRecipient:
          type: integer
          format: int32
        heldByPolicy:
          type: integer
          description: 'The policy chose to wait, or its pre-matched recipient was closed.'
          format: int32
      description: 'Why donors got no notification. With those notified, the counts add up to the region''s donors.'
    Timing:
      enum:
        - fixed
        - flexible
      type: string
      description: When a donor may be notified.
  securitySchemes:
    bearer:
      type: http
      description: 'An API key from `matching keys create`, or a token from your identity provider.'
      scheme: bearer
tags:
  - name: Matching
    description: 'Run the day, and see how each run went.'
  - name: Notifications
    description: 'Read the day''s notifications, or share them among senders with leases.'
  - name: Feedback
    description: Report what donors did.
  - name: Metrics
    description: 'Fairness, action rates and calibration.'
  - name: Donors
    description: The people who have opted in.
  - name: Recipients
    description: 'The places to give, and when they are open.'
  - name: Regions
    description: 'Time zone, K, radius and policy, and what another policy would give.'
  - name: Sandbox
    description: Play through weeks on a clock that you set.
  - name: Health
    description: Probes.
